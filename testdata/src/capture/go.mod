module capture

go 1.26
