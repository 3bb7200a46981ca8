package stdlib

import "go/types"

// ReturnsSign reports whether fn is known to return only -1, 0 or +1.
func ReturnsSign(fn *types.Func) bool { return signs[tableName(fn)] }

var signs = table([]group[bool]{
	{true, "bytes", "Compare"},
	{true, "cmp", "Compare"},
	{true, "go/version", "Compare"},
	{true, "slices", "Compare"},
	{true, "strings", "Compare"},
	{true, "(*math/big.Float)", "Cmp"},
	{true, "(*math/big.Int)", "Cmp CmpAbs"},
	{true, "(*math/big.Rat)", "Cmp"},
	{true, "(net/netip.Addr)", "Compare"},
	{true, "(net/netip.AddrPort)", "Compare"},
	{true, "(net/netip.Prefix)", "Compare"},
	{true, "(time.Time)", "Compare"},
	{true, "golang.org/x/mod/semver", "Compare"},
	{true, "(github.com/oklog/ulid.ULID)", "Compare"},
})
