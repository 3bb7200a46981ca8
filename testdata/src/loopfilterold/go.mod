module example.com/loopfilterold

go 1.20
