module comparator

go 1.26
