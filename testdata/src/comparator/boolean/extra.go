//go:build extra

package boolean

var _ = taggedLess(row{}, row{})
