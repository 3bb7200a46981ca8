module example.com/singlemethod

go 1.24
