package stdlib

import (
	"go/types"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/proof/summary"
)

// HandlingOf returns what fn does with its arguments of interface types that have methods.
func HandlingOf(fn *types.Func) summary.Handling { return handlings[fn.Origin().FullName()] }

// HandlingOfField returns what the library does with the value of an exported field.
func HandlingOfField(field *types.Var) summary.Handling {
	if !field.Exported() {
		return 0
	}
	pkg := field.Pkg()
	for _, name := range fieldOwners[pkg.Path()] {
		if owner := pkg.Scope().Lookup(name); owner != nil {
			if found, _, _ := types.LookupFieldOrMethod(owner.Type(), true, pkg, field.Name()); found == field {
				return handlings[pkg.Path()+"."+name+"."+field.Name()]
			}
		}
	}
	return 0
}

// fieldOwners lists, by package, the structs that have fields in handlings. A field does not know its struct.
var fieldOwners = map[string][]string{
	"crypto/cipher":     {"StreamReader", "StreamWriter"},
	"crypto/tls":        {"Config"},
	"go/types":          {"Config"},
	"net/http":          {"Client", "Request", "Response", "Server"},
	"net/http/httptest": {"Server"},
	"net/http/httputil": {"ReverseProxy"},
	"os/exec":           {"Cmd"},
}

// handlings holds functions and methods by their full name, and fields as "path.Type.Field".
var handlings = byName(map[summary.Handling]string{
	summary.Calls: `
		bufio.NewScanner fmt.Fprint fmt.Fprintf fmt.Fprintln io.ReadAll io.ReadAtLeast io.ReadFull io.TeeReader
		(*bytes.Buffer).ReadFrom (*bytes.Buffer).WriteTo (*bytes.Reader).WriteTo
		encoding/binary.Read encoding/binary.ReadUvarint encoding/binary.ReadVarint encoding/binary.Write
		encoding/json.NewDecoder encoding/json.NewEncoder`,
	summary.Probes: `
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
		crypto/cipher.StreamReader.R crypto/cipher.StreamWriter.W
		crypto/rand.Int crypto/rand.Prime crypto/rsa.GenerateKey crypto/tls.Config.KeyLogWriter crypto/tls.Config.Rand
		debug/elf.NewFile debug/macho.NewFile debug/pe.NewFile
		encoding/ascii85.NewDecoder encoding/ascii85.NewEncoder
		encoding/base32.NewDecoder encoding/base32.NewEncoder encoding/base64.NewDecoder encoding/base64.NewEncoder
		encoding/csv.NewReader encoding/csv.NewWriter encoding/gob.NewDecoder encoding/gob.NewEncoder
		encoding/hex.Dumper encoding/hex.NewDecoder encoding/hex.NewEncoder encoding/pem.Encode
		encoding/xml.EscapeText encoding/xml.NewDecoder encoding/xml.NewEncoder encoding/xml.NewTokenDecoder
		fmt.Fscan fmt.Fscanf fmt.Fscanln
		go/ast.Walk go/format.Node go/printer.Fprint go/types.Config.Importer
		(*html/template.Template).Execute (*html/template.Template).ExecuteTemplate
		image.Decode image.DecodeConfig image/gif.Decode image/gif.Encode
		image/jpeg.Decode image/jpeg.Encode image/png.Decode image/png.Encode
		io.Copy io.CopyBuffer io.CopyN io.MultiReader io.MultiWriter io.NewOffsetWriter io.WriteString
		io/fs.Glob io/fs.ReadDir io/fs.ReadFile io/fs.Stat io/fs.WalkDir io/ioutil.ReadAll
		log/slog.NewJSONHandler log/slog.NewTextHandler math/rand/v2.New
		mime/multipart.NewReader mime/multipart.NewWriter mime/quotedprintable.NewReader mime/quotedprintable.NewWriter
		net/http.Client.Transport net/http.FileServer net/http.FileServerFS net/http.MaxBytesReader net/http.Post
		net/http.Request.Body net/http.Response.Body net/http.Server.ErrorLog
		(*net/http.Client).Do (*net/http.Client).Post (*net/http.Request).Write (*net/http.Response).Write
		(*net/http.Transport).RegisterProtocol (*net/http.Transport).RoundTrip
		net/http/httptest.Server.Config
		net/http/httputil.ReverseProxy.ErrorLog net/http/httputil.ReverseProxy.Transport net/mail.ReadMessage
		(*os.File).ReadFrom (*os.File).WriteTo os/exec.Cmd.Stdin
		(*runtime/pprof.Profile).WriteTo (*strings.Reader).WriteTo (*strings.Replacer).WriteString
		testing/fstest.TestFS testing/iotest.DataErrReader testing/iotest.HalfReader testing/iotest.OneByteReader
		testing/iotest.TestReader testing/iotest.TimeoutReader testing/iotest.TruncateWriter
		(*text/scanner.Scanner).Init text/tabwriter.NewWriter
		(*text/template.Template).Execute (*text/template.Template).ExecuteTemplate`,
	summary.Embeds: `io.NopCloser io/ioutil.NopCloser`,
	summary.Exposes: `
		io.LimitReader io.NewSectionReader log.New
		net/http.NewRequest net/http.NewRequestWithContext net/http/httptest.NewRequest`,
	summary.Compares: `errors.Is os/exec.Cmd.Stderr os/exec.Cmd.Stdout`,
})

func byName(lists map[summary.Handling]string) map[string]summary.Handling {
	table := map[string]summary.Handling{}
	for handling, names := range lists {
		for name := range strings.FieldsSeq(names) {
			table[name] = handling
		}
	}
	return table
}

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

// Allocates reports whether fn's first result points to a new struct, of which the library keeps no pointer for others.
func Allocates(fn *types.Func) bool {
	switch fn.FullName() {
	case "os/exec.Command", "os/exec.CommandContext",
		"net/http.NewRequest", "net/http.NewRequestWithContext", "net/http/httputil.NewSingleHostReverseProxy":
		return true
	}
	return false
}
