module capturefinal

go 1.21
