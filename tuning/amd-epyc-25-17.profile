radixon profile 1
cpu AMD EPYC (family 25, model 17)
end
