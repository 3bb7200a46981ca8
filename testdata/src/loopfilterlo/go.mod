module example.com/loopfilterlo

go 1.24

require github.com/samber/lo v1.0.0

replace github.com/samber/lo => ./lo
