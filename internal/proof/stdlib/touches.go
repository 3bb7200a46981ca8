package stdlib

import (
	"go/types"
	"strings"

	"github.com/funclint/funclint/internal/proof/summary"
)

// TouchesOf returns what fn does, with no lock of its own, to the memory that its
// i'th parameter refers to. Of an interface, that holds if it is given a pointer
// to a type that [IsBuffer].
func TouchesOf(fn *types.Func, i int) []summary.Touch {
	if isIn(fn, "sync/atomic") && i == 0 && fn.Signature().Recv() == nil {
		if strings.HasPrefix(fn.Name(), "Load") {
			return []summary.Touch{{Path: whole, Mode: summary.AtomicRead}}
		}
		return []summary.Touch{{Path: whole, Mode: summary.AtomicWrite}}
	}
	if t, ok := touches[tableName(fn)]; ok && t.param == i {
		return []summary.Touch{{Path: t.path, Mode: t.mode}}
	}
	return nil
}

// IsBuffer reports whether t is a type of the standard library that writers fill and that has no lock.
func IsBuffer(t types.Type) bool {
	name := types.TypeString(types.Unalias(t), nil)
	return name == "bytes.Buffer" || name == "strings.Builder" || name == "bufio.Writer" || strings.HasPrefix(name, "hash.Hash")
}

type touch struct {
	param int
	path  []summary.Step
	mode  summary.TouchMode
}

var (
	whole    = []summary.Step{{Kind: summary.Deref}}
	entries  = []summary.Step{{Kind: summary.Deref}, {Kind: summary.Entry}}
	elements = []summary.Step{{Kind: summary.Deref}, {Kind: summary.Every}}

	changesItself = touch{summary.Receiver, whole, summary.Write}
	readsItself   = touch{summary.Receiver, whole, summary.Read}
)

var touches = table([]group[touch]{
	{changesItself, "(*bytes.Buffer)", `Grow Next Read ReadByte ReadBytes ReadFrom ReadString Reset Truncate Write WriteByte WriteRune WriteString WriteTo`},
	{readsItself, "(*bytes.Buffer)", `Bytes Len String`},
	{changesItself, "(*strings.Builder)", `Grow Reset Write WriteByte WriteRune WriteString`},
	{readsItself, "(*strings.Builder)", `Len String`},
	{changesItself, "(*bufio.Writer)", `Flush Reset Write WriteByte WriteRune WriteString`},
	{changesItself, "(*bufio.Reader)", `Read ReadByte ReadBytes ReadLine ReadRune ReadString Reset`},
	{changesItself, "(*bufio.Scanner)", `Scan`},
	{changesItself, "(*encoding/csv.Writer)", `Flush Write WriteAll`},
	{changesItself, "(*encoding/csv.Reader)", `Read ReadAll`},
	{changesItself, "(*encoding/xml.Encoder)", `Encode EncodeElement EncodeToken Flush`},
	{changesItself, "(*archive/tar.Writer)", `Flush Write WriteHeader`},
	{changesItself, "(*archive/zip.Writer)", `Create CreateHeader`},
	{changesItself, "(*compress/gzip.Writer)", `Flush Reset Write`},
	{changesItself, "(*text/tabwriter.Writer)", `Flush Write`},
	{changesItself, "(*encoding/json.Decoder)", `Decode Token`},
	{changesItself, "(*container/list.List)", `Init InsertAfter InsertBefore PushBack PushFront Remove`},
	{readsItself, "(*container/list.List)", `Back Front Len`},
	{changesItself, "(*math/rand.Rand)", `Float32 Float64 Int Int31 Int31n Int63 Int63n Intn Perm Read Shuffle Uint32 Uint64`},
	{changesItself, "(*math/rand/v2.Rand)", `Float32 Float64 Int Int32 Int32N Int64 Int64N IntN Perm Shuffle Uint32 Uint64`},
	{changesItself, "(*math/big.Int)", `Add Div Mod Mul Set SetBytes SetInt64 SetString SetUint64 Sub`},
	{touch{summary.Receiver, entries, summary.Write}, "(net/http.Header)", `Add Del Set`},
	{touch{summary.Receiver, entries, summary.Read}, "(net/http.Header)", `Clone Get Values`},
	{touch{summary.Receiver, entries, summary.Write}, "(net/url.Values)", `Add Del Set`},
	{touch{summary.Receiver, entries, summary.Read}, "(net/url.Values)", `Encode Get Has`},
	{touch{0, entries, summary.Write}, "maps", `Copy DeleteFunc Insert`},
	{touch{0, elements, summary.Write}, "slices", `Reverse Sort SortFunc SortStableFunc`},
	{touch{0, elements, summary.Write}, "sort", `Float64s Ints Strings`},
	{touch{0, elements, summary.Write}, "crypto/rand", `Read`},
	{touch{0, elements, summary.Write}, "(io.Reader)", `Read`},
	{touch{0, elements, summary.Write}, "(net.Conn)", `Read`},
	{touch{0, elements, summary.Write}, "(*os.File)", `Read ReadAt`},
	{touch{1, elements, summary.Write}, "io", `ReadAtLeast ReadFull`},
	{touch{0, whole, summary.Write}, "io", `Copy CopyN WriteString`},
	{touch{0, whole, summary.Write}, "fmt", `Fprint Fprintf Fprintln`},
})

// Decodes returns the index of the parameter of fn that may be any pointer, and is written through.
func Decodes(fn *types.Func) (int, bool) {
	i, ok := decoders[tableName(fn)]
	return i, ok
}

var decoders = table([]group[int]{
	{1, "encoding/json", `Unmarshal`},
	{1, "encoding/xml", `Unmarshal`},
	{1, "errors", `As`},
	{0, "(*encoding/gob.Decoder)", `Decode`},
	{0, "(*encoding/json.Decoder)", `Decode`},
	{0, "(*encoding/xml.Decoder)", `Decode`},
	{0, "(*github.com/gin-gonic/gin.Context)", `Bind BindJSON ShouldBind ShouldBindJSON ShouldBindQuery`},
	{0, "(github.com/labstack/echo.Context)", `Bind`},
	{0, "(*github.com/gofiber/fiber.Ctx)", `BodyParser QueryParser`},
})
