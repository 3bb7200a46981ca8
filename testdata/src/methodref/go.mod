module example.com/methodref

go 1.24
