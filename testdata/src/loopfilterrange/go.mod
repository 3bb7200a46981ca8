module example.com/loopfilterrange

go 1.24
