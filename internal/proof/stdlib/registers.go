package stdlib

import "strings"

// Registers reports whether a program may behave otherwise for merely linking
// the standard package path: it, or one that it imports, registers an HTTP
// handler, an image format, a hash, a flag or the time zones.
func Registers(path string) bool {
	switch root, _, _ := strings.Cut(path, "/"); {
	case root == "crypto":
		return path != "crypto/rand" && path != "crypto/subtle" && path != "crypto/aes" && path != "crypto/cipher"
	case strings.HasPrefix(path, "net/http"), strings.HasPrefix(path, "net/rpc"):
		return true
	}
	return registering[path]
}

var registering = setOf("expvar go/importer image/gif image/jpeg image/png net/smtp testing/cryptotest testing/quick time/tzdata")

// IsPublicPath is like [IsPublic], for an import path.
func IsPublicPath(path string) bool { return public[path] }
