package stdlib

import (
	"go/types"
	"strings"
)

// Purity says what a function does besides computing its results. The zero
// value stands for a function about which nothing is known.
type Purity uint8

const (
	// Pure functions read only what their arguments lead to, and write
	// nothing that the caller can see. The other bits qualify this one.
	Pure Purity = 1 << iota
	// Panics marks a function that panics on some arguments.
	Panics
	// CallsBack marks a function that may call its function arguments before
	// it returns.
	CallsBack
	// Formats marks a function that may call the String, Error or Format
	// methods of its arguments.
	Formats
	// Outside marks a function that depends on or changes the world outside
	// the program's variables: the clock, files, the terminal.
	Outside
)

// PurityOf returns what calling fn may do.
func PurityOf(fn *types.Func) Purity {
	return purities[fn.Origin().FullName()]
}

var purities = purityTable([]purityGroup{
	{Pure, "strings", `Clone Compare Contains ContainsAny ContainsRune Count Cut CutPrefix CutSuffix EqualFold
		Fields HasPrefix HasSuffix Index IndexAny IndexByte IndexRune Join LastIndex LastIndexAny LastIndexByte
		Replace ReplaceAll Split SplitAfter SplitAfterN SplitN Title ToLower ToTitle ToUpper ToValidUTF8
		Trim TrimLeft TrimPrefix TrimRight TrimSpace TrimSuffix
		FieldsSeq Lines SplitAfterSeq SplitSeq NewReader`},
	{Pure | CallsBack, "strings", `ContainsFunc FieldsFunc IndexFunc LastIndexFunc Map TrimFunc TrimLeftFunc TrimRightFunc`},
	{Pure | Panics, "strings", `Repeat`},
	{Pure, "bytes", `Clone Compare Contains ContainsAny ContainsRune Count Cut CutPrefix CutSuffix Equal EqualFold
		Fields HasPrefix HasSuffix Index IndexAny IndexByte IndexRune Join LastIndex LastIndexAny LastIndexByte
		Replace ReplaceAll Split SplitAfter SplitAfterN SplitN ToLower ToUpper
		Trim TrimLeft TrimPrefix TrimRight TrimSpace TrimSuffix NewReader`},
	{Pure, "strconv", `Atoi CanBackquote FormatBool IsGraphic IsPrint Itoa ParseBool ParseFloat ParseInt ParseUint
		Quote QuoteRune QuoteToASCII Unquote`},
	{Pure | Panics, "strconv", `FormatFloat FormatInt FormatUint`},
	{Pure, "unicode", `IsControl IsDigit IsGraphic IsLetter IsLower IsMark IsNumber IsPrint IsPunct IsSpace IsSymbol
		IsTitle IsUpper SimpleFold ToLower ToTitle ToUpper`},
	{Pure, "unicode/utf8", `DecodeLastRune DecodeLastRuneInString DecodeRune DecodeRuneInString FullRune RuneCount
		RuneCountInString RuneLen RuneStart Valid ValidRune ValidString`},
	{Pure, "math", `Abs Acos Asin Atan Atan2 Cbrt Ceil Copysign Cos Exp Exp2 Float32bits Float32frombits Float64bits
		Float64frombits Floor Hypot Inf IsInf IsNaN Log Log10 Log1p Log2 Max Min Mod Modf NaN Pow Pow10 Round
		RoundToEven Signbit Sin Sqrt Tan Trunc`},
	{Pure, "math/bits", `LeadingZeros LeadingZeros32 LeadingZeros64 Len Len8 Len16 Len32 Len64 OnesCount OnesCount8
		OnesCount16 OnesCount32 OnesCount64 TrailingZeros TrailingZeros32 TrailingZeros64`},
	{Pure, "path", `Base Clean Dir Ext IsAbs Join Match Split`},
	{Pure, "path/filepath", `Base Clean Dir Ext FromSlash IsAbs IsLocal Join Match Rel Split SplitList ToSlash VolumeName`},
	{Pure, "cmp", `Compare Less`},
	{Pure, "slices", `All Backward BinarySearch Clip Clone Compare Concat IsSorted Values`},
	{Pure | Panics, "slices", `Contains Equal Index Max Min`},
	{Pure | CallsBack, "slices", `BinarySearchFunc CompareFunc ContainsFunc EqualFunc IndexFunc IsSortedFunc`},
	{Pure | CallsBack | Panics, "slices", `MaxFunc MinFunc`},
	{Pure, "maps", `All Clone Keys Values`},
	{Pure, "sort", `SearchInts SearchStrings`},
	{Pure, "errors", `New`},
	{Pure, "encoding/hex", `DecodeString EncodeToString`},
	{Pure, "net", `JoinHostPort ParseIP SplitHostPort`},
	{Pure, "(net.IP)", `Equal IsLoopback IsPrivate IsUnspecified String To16 To4`},
	{Pure, "(net/netip.Addr)", `Compare Is4 Is6 IsLoopback IsPrivate IsValid Less String`},
	{Pure, "(net/netip.Prefix)", `Addr Bits Contains IsValid String`},
	{Pure, "net/url", `PathEscape PathUnescape QueryEscape QueryUnescape`},
	{Pure, "net/http", `CanonicalHeaderKey StatusText`},
	{Pure, "(net/http.Header)", `Get Values`},
	{Pure, "go/token", `IsExported IsIdentifier IsKeyword`},
	{Pure, "(go/token.Pos)", `IsValid`},
	{Pure, "(io/fs.FileMode)", `IsDir IsRegular Perm String Type`},
	{Pure, "regexp", `QuoteMeta`},
	{Pure | Panics, "(*regexp.Regexp)", `FindString FindStringSubmatch Match MatchString ReplaceAllString String`},
	{Pure, "time", `ParseDuration Unix UnixMicro UnixMilli`},
	{Pure, "(time.Duration)", `Abs Hours Microseconds Milliseconds Minutes Nanoseconds Round Seconds String Truncate`},
	{Pure, "(time.Time)", `Add AddDate After Before Compare Day Equal Format Hour IsZero Minute Month Round Second
		String Sub Truncate UTC Unix UnixMicro UnixMilli UnixNano Weekday Year YearDay`},
	{Pure | Outside, "time", `Now Since Until`},
	{Pure | Outside, "os", `Getenv LookupEnv`},
	{Pure | Formats, "fmt", `Errorf Sprint Sprintf Sprintln`},
	{Pure | Formats | Outside, "fmt", `Print Printf Println`},
})

// A purityGroup lists the functions of a package, or the methods of a type,
// that behave alike.
type purityGroup struct {
	purity Purity
	owner  string
	names  string
}

func purityTable(groups []purityGroup) map[string]Purity {
	table := make(map[string]Purity)
	for _, g := range groups {
		for name := range strings.FieldsSeq(g.names) {
			table[g.owner+"."+name] = g.purity
		}
	}
	return table
}
