//go:build extra

package kept

var _ = tagged(nil).Len()
