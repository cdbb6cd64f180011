// out[..n] += a[..n] · factor, one row of a schoolbook product.
// rdi = out, rsi = a, rdx = factor, rcx = n mod 4, r8 = n div 4; the top limb is left in rax.
// adcx chains the high halves through CF while adox chains the old limbs through OF. Only lea and
// jrcxz can count without touching either.
.macro limb offset, below, above
    mulx \above, r9, [rsi + \offset]
    adcx r9, \below
    adox r9, [rdi + \offset]
    mov [rdi + \offset], r9
.endm
    xor eax, eax
2:
    jrcxz 3f
    limb 0, rax, r10
    mov rax, r10
    lea rsi, [rsi + 8]
    lea rdi, [rdi + 8]
    lea rcx, [rcx - 1]
    jmp 2b
3:
    mov rcx, r8
    jrcxz 5f
4:
    limb 0, rax, r10
    limb 8, r10, rax
    limb 16, rax, r10
    limb 24, r10, rax
    lea rsi, [rsi + 32]
    lea rdi, [rdi + 32]
    lea rcx, [rcx - 1]
    jrcxz 5f
    jmp 4b
5:
    adcx rax, rcx
    adox rax, rcx
.purgem limb
