module example.com/loopfilter

go 1.24
