module comparatorold

go 1.20
