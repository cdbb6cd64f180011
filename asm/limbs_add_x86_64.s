// out[..n] += a[..n], or -=: the includer makes the macro `carrying` either adc or sbb.
// rdi = out, rsi = a, rcx = n mod 4, rdx = n div 4; the carry or borrow is left in al.
// Neither lea nor dec touches the carry flag, so one chain runs through both loops.
    xor eax, eax
    jrcxz 3f
2:
    mov r8, [rdi]
    carrying r8, 0
    mov [rdi], r8
    lea rsi, [rsi + 8]
    lea rdi, [rdi + 8]
    dec rcx
    jnz 2b
3:
    mov rcx, rdx
    jrcxz 5f
4:
.irp offset, 0, 8, 16, 24
    mov r8, [rdi + \offset]
    carrying r8, \offset
    mov [rdi + \offset], r8
.endr
    lea rsi, [rsi + 32]
    lea rdi, [rdi + 32]
    dec rcx
    jnz 4b
5:
    setc al
.purgem carrying
