module example.com/loopfilterseq

go 1.24
