package stdlib

import (
	"go/ast"
	"go/constant"
	"go/types"
	"regexp"
	"slices"
	"strings"
)

// Replaceable are the interfaces for whose throwaway implementations the standard library has a replacement.
var Replaceable = []string{"io.Reader", "io.Writer", "net/http.Handler"}

// OnlyCallsMethods reports whether fn calls the methods of the interfaces that it is given,
// perhaps optional ones such as WriteTo, and neither compares them, prints them nor hands them back.
func OnlyCallsMethods(fn *types.Func) bool { return onlyCallMethods[fn.Origin().FullName()] }

var onlyCallMethods = setOf(`
	bufio.NewScanner fmt.Fprint fmt.Fprintf fmt.Fprintln io.ReadAll io.ReadAtLeast io.ReadFull io.TeeReader
	(*bytes.Buffer).ReadFrom (*bytes.Buffer).WriteTo (*bytes.Reader).WriteTo
	encoding/binary.Read encoding/binary.ReadUvarint encoding/binary.ReadVarint encoding/binary.Write
	encoding/json.NewDecoder encoding/json.NewEncoder
	archive/tar.NewReader archive/tar.NewWriter archive/zip.NewReader archive/zip.NewWriter
	bufio.NewReader bufio.NewReaderSize bufio.NewWriter bufio.NewWriterSize
	(*bufio.Reader).Reset (*bufio.Reader).WriteTo (*bufio.Writer).ReadFrom (*bufio.Writer).Reset
	compress/bzip2.NewReader
	compress/flate.NewReader compress/flate.NewReaderDict compress/flate.NewWriter compress/flate.NewWriterDict
	compress/gzip.NewReader compress/gzip.NewWriter compress/gzip.NewWriterLevel
	compress/lzw.NewReader compress/lzw.NewWriter
	compress/zlib.NewReader compress/zlib.NewWriter compress/zlib.NewWriterLevel
	(*compress/flate.Writer).Reset (*compress/gzip.Reader).Reset (*compress/gzip.Writer).Reset
	(crypto/ecdh.Curve).GenerateKey crypto/ecdsa.GenerateKey crypto/ecdsa.Sign crypto/ecdsa.SignASN1 crypto/ed25519.GenerateKey
	crypto/rand.Int crypto/rand.Prime crypto/rsa.GenerateKey
	debug/elf.NewFile debug/macho.NewFile debug/pe.NewFile
	encoding/ascii85.NewDecoder encoding/ascii85.NewEncoder
	encoding/base32.NewDecoder encoding/base32.NewEncoder encoding/base64.NewDecoder encoding/base64.NewEncoder
	encoding/csv.NewReader encoding/csv.NewWriter encoding/gob.NewDecoder encoding/gob.NewEncoder
	encoding/hex.Dumper encoding/hex.NewDecoder encoding/hex.NewEncoder encoding/pem.Encode
	encoding/xml.EscapeText encoding/xml.NewDecoder encoding/xml.NewEncoder encoding/xml.NewTokenDecoder
	fmt.Fscan fmt.Fscanf fmt.Fscanln
	go/ast.Walk go/format.Node go/printer.Fprint
	(*html/template.Template).Execute (*html/template.Template).ExecuteTemplate
	image.Decode image.DecodeConfig image/gif.Decode image/gif.Encode
	image/jpeg.Decode image/jpeg.Encode image/png.Decode image/png.Encode
	io.Copy io.CopyBuffer io.CopyN io.MultiReader io.MultiWriter io.NewOffsetWriter io.WriteString
	io/fs.Glob io/fs.ReadDir io/fs.ReadFile io/fs.Stat io/fs.WalkDir io/ioutil.ReadAll
	log/slog.NewJSONHandler log/slog.NewTextHandler math/rand/v2.New
	mime/multipart.NewReader mime/multipart.NewWriter mime/quotedprintable.NewReader mime/quotedprintable.NewWriter
	net/http.FileServer net/http.FileServerFS net/http.MaxBytesReader net/http.Post
	(*net/http.Client).Do (*net/http.Client).Post (*net/http.Request).Write (*net/http.Response).Write
	(*net/http.Transport).RegisterProtocol (*net/http.Transport).RoundTrip
	net/mail.ReadMessage
	(*os.File).ReadFrom (*os.File).WriteTo
	(*runtime/pprof.Profile).WriteTo (*strings.Reader).WriteTo (*strings.Replacer).WriteString
	testing/fstest.TestFS testing/iotest.DataErrReader testing/iotest.HalfReader testing/iotest.OneByteReader
	testing/iotest.TestReader testing/iotest.TimeoutReader testing/iotest.TruncateWriter
	(*text/scanner.Scanner).Init text/tabwriter.NewWriter
	(*text/template.Template).Execute (*text/template.Template).ExecuteTemplate`)

// ReadsFields reports whether fn encodes or deeply compares the values that it is
// given as any. Unlike a template, it calls no method by its name.
func ReadsFields(fn *types.Func) bool {
	if fn.Pkg() == nil {
		return false
	}
	return fieldReaders[TablePath(fn.Pkg())] || fn.FullName() == "reflect.DeepEqual"
}

var fieldReaders = setOf(`encoding/gob encoding/json encoding/xml errors log/slog sort
	github.com/google/go-cmp/cmp github.com/onsi/gomega github.com/stretchr/testify/assert github.com/stretchr/testify/require`)

// OnlyTestsForNil reports whether all that fn asks of the value that it is given as any is whether it is nil, or how long.
func OnlyTestsForNil(fn *types.Func) bool {
	if fn.Pkg() == nil || !strings.HasPrefix(fn.Pkg().Path(), "github.com/stretchr/testify/") {
		return slices.Contains([]string{"runtime.KeepAlive", "sort.Slice", "sort.SliceStable", "sort.SliceIsSorted"}, fn.FullName())
	}
	return slices.Contains([]string{"Nil", "NotNil", "Len"}, fn.Name())
}

// verbs matches each verb of a format that takes the next operand, and each %%.
var verbs = regexp.MustCompile(`%[-+# 0-9.]*[^-+# 0-9.]`)

// AsksOnlyType reports whether a call of fn looks only at the type of its nth argument, as these do at v:
//
//	fmt.Errorf("%d: got %T", line, v)
//	require.IsType(t, want, v)
func AsksOnlyType(info *types.Info, fn *types.Func, call *ast.CallExpr, nth int) bool {
	first := fn.Signature().Params().Len() - 1 // of the variadic arguments
	if fn.Pkg() != nil && strings.HasPrefix(fn.Pkg().Path(), "github.com/stretchr/testify/") {
		return fn.Name() == "IsType" && nth < first
	}
	if !Prints(fn) || !strings.HasSuffix(fn.Name(), "f") || first < 1 || nth < first || call.Ellipsis.IsValid() {
		return false
	}
	format := info.Types[call.Args[first-1]].Value
	if format == nil || format.Kind() != constant.String || strings.ContainsAny(constant.StringVal(format), "[*") {
		return false
	}
	used := slices.DeleteFunc(verbs.FindAllString(constant.StringVal(format), -1), func(verb string) bool { return strings.HasSuffix(verb, "%") })
	return nth-first < len(used) && used[nth-first] == "%T"
}

// IgnoresTypeArguments reports whether a generic function or type only stores and
// passes on the values of its type arguments, or compares them as its constraints say.
func IgnoresTypeArguments(generic types.Object) bool {
	return generic.Pkg() != nil && plainGenerics[generic.Pkg().Path()]
}

var plainGenerics = setOf(`cmp iter maps slices sync sync/atomic`)

// Prints reports whether all that fn does with its final arguments is to format them, as
// fmt.Sprint does or, if its name ends in f, as fmt.Sprintf does. Only the verb %w keeps one.
func Prints(fn *types.Func) bool {
	owner := strings.TrimSuffix(fn.FullName(), "."+fn.Name())
	family := strings.TrimSuffix(strings.TrimSuffix(fn.Name(), "f"), "ln")
	return slices.Contains(printers[owner], family)
}

var printers = map[string][]string{
	"fmt":               {"Append", "Error", "Fprint", "Print", "Sprint"},
	"log":               {"Fatal", "Panic", "Print"},
	"(*log.Logger)":     {"Fatal", "Panic", "Print"},
	"(*testing.common)": {"Error", "Fatal", "Log", "Skip"},
	"(testing.TB)":      {"Error", "Fatal", "Log", "Skip"},
}
