package lib

type Plain interface{ Act() }

type Config struct{ Plain Plain }

func TakePlain(Plain)      {}
func Dump(any)             {}
func Same[T comparable](T) {}
