module example.com/functional

go 1.24
