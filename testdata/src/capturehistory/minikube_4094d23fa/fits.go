package model

var fits = func(size, least, most int) bool { return least <= size && size <= most }
