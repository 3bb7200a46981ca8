module example.com/unsafefixes

go 1.24
