module example.com/typeuse

go 1.24
