// The FMA peak probe for AVX2 and AVX-512: `vector` is ymm or zmm.
// In: rdi points to 1.0, rsi counts the rounds. Out: xmm0, the sum of the chains.
// 14 chains cover two pipes with a latency of up to 7.

    vbroadcastss \vector\()15, dword ptr [rdi]
.irp chain, 0,1,2,3,4,5,6,7,8,9,10,11,12,13
    vxorps xmm\chain, xmm\chain, xmm\chain
.endr
.p2align 6
2:
.irp chain, 0,1,2,3,4,5,6,7,8,9,10,11,12,13
    vfmadd213ps \vector\chain, \vector\()15, \vector\()15
.endr
    dec rsi
    jnz 2b
.irp chain, 1,2,3,4,5,6,7,8,9,10,11,12,13
    vaddss xmm0, xmm0, xmm\chain
.endr
    vzeroupper
