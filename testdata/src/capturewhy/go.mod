module capturewhy

go 1.26
