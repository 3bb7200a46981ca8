package stdlib

import (
	"go/types"
	"strings"
)

// OfPlatform reports whether pkg mirrors the system, so that any of its
// declarations may differ by GOOS or GOARCH.
func OfPlatform(pkg *types.Package) bool {
	switch path := strings.TrimPrefix(strings.TrimPrefix(pkg.Path(), "cmd/"), "vendor/"); path {
	case "C", "syscall", "syscall/js", "internal/goarch", "internal/goos", "internal/goexperiment":
		return true
	default:
		return strings.HasPrefix(path, "golang.org/x/sys/") || strings.HasPrefix(path, "internal/syscall/")
	}
}

// ValueVaries reports whether the constant c differs between builds, if c belongs
// to the public standard library and not to a package that is [OfPlatform].
func ValueVaries(c *types.Const) (varies, known bool) {
	path := c.Pkg().Path()
	switch path + "." + c.Name() {
	case "runtime.GOOS", "runtime.GOARCH", "runtime.Compiler",
		"math.MaxInt", "math.MinInt", "math.MaxUint", "math/bits.UintSize", "strconv.IntSize",
		"os.PathSeparator", "os.PathListSeparator", "os.DevNull", "path/filepath.Separator", "path/filepath.ListSeparator":
		return true, true
	}
	return path == "os" && strings.HasPrefix(c.Name(), "O_"), IsPublic(c.Pkg())
}

// IsPublic reports whether pkg is one that any program can import from the
// standard library. A module's path need have no dot, so that says nothing.
func IsPublic(pkg *types.Package) bool { return public[pkg.Path()] }

var public = setOf(`
	archive/tar archive/zip bufio bytes cmp compress/bzip2 compress/flate compress/gzip compress/lzw compress/zlib
	container/heap container/list container/ring context crypto crypto/aes crypto/cipher crypto/des crypto/dsa
	crypto/ecdh crypto/ecdsa crypto/ed25519 crypto/elliptic crypto/fips140 crypto/hkdf crypto/hmac crypto/hpke
	crypto/md5 crypto/mldsa crypto/mlkem crypto/mlkem/mlkemtest crypto/pbkdf2 crypto/rand crypto/rc4 crypto/rsa
	crypto/sha1 crypto/sha256 crypto/sha3 crypto/sha512 crypto/subtle crypto/tls crypto/x509 crypto/x509/pkix
	database/sql database/sql/driver debug/buildinfo debug/dwarf debug/elf debug/gosym debug/macho debug/pe
	debug/plan9obj embed encoding encoding/ascii85 encoding/asn1 encoding/base32 encoding/base64 encoding/binary
	encoding/csv encoding/gob encoding/hex encoding/json encoding/json/jsontext encoding/json/v2 encoding/pem
	encoding/xml errors expvar flag fmt go/ast go/build go/build/constraint go/constant go/doc go/doc/comment go/format
	go/importer go/parser go/printer go/scanner go/token go/types go/version hash hash/adler32 hash/crc32 hash/crc64
	hash/fnv hash/maphash html html/template image image/color image/color/palette image/draw image/gif image/jpeg
	image/png index/suffixarray io io/fs io/ioutil iter log log/slog log/syslog maps math math/big math/bits math/cmplx
	math/rand math/rand/v2 mime mime/multipart mime/quotedprintable net net/http net/http/cgi net/http/cookiejar
	net/http/fcgi net/http/httptest net/http/httptrace net/http/httputil net/http/pprof net/mail net/netip net/rpc
	net/rpc/jsonrpc net/smtp net/textproto net/url os os/exec os/signal os/user path path/filepath plugin reflect
	regexp regexp/syntax runtime runtime/cgo runtime/coverage runtime/debug runtime/metrics runtime/pprof runtime/race
	runtime/trace slices sort strconv strings structs sync sync/atomic syscall testing testing/cryptotest
	testing/fstest testing/iotest testing/quick testing/slogtest testing/synctest text/scanner text/tabwriter
	text/template text/template/parse time time/tzdata unicode unicode/utf16 unicode/utf8 unique unsafe uuid weak`)

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}
