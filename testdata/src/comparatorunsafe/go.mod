module comparatorunsafe

go 1.26
