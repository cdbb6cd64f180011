// The FMA peak probe for NEON, whose multiply-add is x + 1·1.
// In: x0 points to 1.0, x1 counts the rounds. Out: s0, the sum of the chains.
// 24 chains cover four pipes with a latency of up to 6.

    ldr s31, [x0]
    dup v31.4s, v31.s[0]
.irp chain, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23
    movi v\chain\().4s, #0
.endr
2:
.irp chain, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23
    fmla v\chain\().4s, v31.4s, v31.4s
.endr
    subs x1, x1, #1
    b.ne 2b
.irp chain, 1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23
    fadd s0, s0, s\chain
.endr
