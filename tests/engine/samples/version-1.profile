# Every release must read this file.
radixon profile 1
cpu Sample CPU (family 1, model 2)

avx512 f32 fft 1024 radix(32,32)
avx2 f64 fft 1048576 matrix(radix(8,8,16), radix(8,8,16), panel=8x16, stream)
neon f32 fft 1009 rader(radix(7,9,16))
portable f32 fft 64 radix(2,2,2,2,2,2)
portable f64 fft 263 bluestein(263, product(3,4,8))
portable f32 walsh-paley 256 gray(2,4,32)
# No back end has this radix.
portable f32 fft 524 radix(131,4)
end
