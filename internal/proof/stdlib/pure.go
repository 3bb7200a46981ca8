package stdlib

import (
	"github.com/funclint/funclint/internal/proof/summary"
)

const (
	pure      = summary.Pure
	panics    = summary.Panics
	callsBack = summary.CallsBack
	formats   = summary.Formats
	outside   = summary.Outside
	writes    = summary.WritesArguments
)

// purities say what calling a function may do.
var purities = table([]group[summary.Effects]{
	{pure, "strings", `Clone Compare Contains ContainsAny ContainsRune Count Cut CutPrefix CutSuffix EqualFold
		Fields HasPrefix HasSuffix Index IndexAny IndexByte IndexRune Join LastIndex LastIndexAny LastIndexByte
		Replace ReplaceAll Split SplitAfter SplitAfterN SplitN Title ToLower ToTitle ToUpper ToValidUTF8
		Trim TrimLeft TrimPrefix TrimRight TrimSpace TrimSuffix
		FieldsSeq Lines SplitAfterSeq SplitSeq NewReader`},
	{pure | callsBack, "strings", `ContainsFunc FieldsFunc IndexFunc LastIndexFunc Map TrimFunc TrimLeftFunc TrimRightFunc`},
	{pure | panics, "strings", `Repeat`},
	{pure, "bytes", `Clone Compare Contains ContainsAny ContainsRune Count Cut CutPrefix CutSuffix Equal EqualFold
		Fields HasPrefix HasSuffix Index IndexAny IndexByte IndexRune Join LastIndex LastIndexAny LastIndexByte
		Replace ReplaceAll Split SplitAfter SplitAfterN SplitN ToLower ToUpper
		Trim TrimLeft TrimPrefix TrimRight TrimSpace TrimSuffix NewReader`},
	{pure, "strconv", `Atoi CanBackquote FormatBool IsGraphic IsPrint Itoa ParseBool ParseFloat ParseInt ParseUint
		Quote QuoteRune QuoteToASCII Unquote`},
	{pure | panics, "strconv", `FormatFloat FormatInt FormatUint`},
	{pure, "unicode", `IsControl IsDigit IsGraphic IsLetter IsLower IsMark IsNumber IsPrint IsPunct IsSpace IsSymbol
		IsTitle IsUpper SimpleFold ToLower ToTitle ToUpper`},
	{pure, "unicode/utf8", `DecodeLastRune DecodeLastRuneInString DecodeRune DecodeRuneInString FullRune RuneCount
		RuneCountInString RuneLen RuneStart Valid ValidRune ValidString`},
	{pure, "math", `Abs Acos Asin Atan Atan2 Cbrt Ceil Copysign Cos Exp Exp2 Float32bits Float32frombits Float64bits
		Float64frombits Floor Hypot Inf IsInf IsNaN Log Log10 Log1p Log2 Max Min Mod Modf NaN Pow Pow10 Round
		RoundToEven Signbit Sin Sqrt Tan Trunc`},
	{pure, "math/bits", `LeadingZeros LeadingZeros32 LeadingZeros64 Len Len8 Len16 Len32 Len64 OnesCount OnesCount8
		OnesCount16 OnesCount32 OnesCount64 TrailingZeros TrailingZeros32 TrailingZeros64`},
	{pure, "path", `Base Clean Dir Ext IsAbs Join Match Split`},
	{pure, "path/filepath", `Base Clean Dir Ext FromSlash IsAbs IsLocal Join Match Rel Split SplitList ToSlash VolumeName`},
	{pure, "cmp", `Compare Less`},
	{pure, "slices", `All Backward BinarySearch Clip Clone Compare Concat IsSorted Values`},
	{pure | panics, "slices", `Contains Equal Index Max Min`},
	{pure | callsBack, "slices", `BinarySearchFunc CompareFunc ContainsFunc EqualFunc IndexFunc IsSortedFunc`},
	{pure | callsBack | panics, "slices", `MaxFunc MinFunc`},
	{pure | writes, "slices", `Reverse Sort`},
	{pure | writes | callsBack, "slices", `CompactFunc DeleteFunc SortFunc SortStableFunc`},
	{pure | writes, "sort", `Float64s Ints Strings`},
	{pure, "maps", `All Clone Keys Values`},
	{pure, "sort", `SearchInts SearchStrings`},
	{pure, "errors", `New`},
	{pure, "encoding/hex", `DecodeString EncodeToString`},
	{pure, "net", `JoinHostPort ParseIP SplitHostPort`},
	{pure, "(net.IP)", `Equal IsLoopback IsPrivate IsUnspecified String To16 To4`},
	{pure, "(net/netip.Addr)", `Compare Is4 Is6 IsLoopback IsPrivate IsValid Less String`},
	{pure, "(net/netip.Prefix)", `Addr Bits Contains IsValid String`},
	{pure, "net/url", `PathEscape PathUnescape QueryEscape QueryUnescape`},
	{pure, "net/http", `CanonicalHeaderKey StatusText`},
	{pure, "(net/http.Header)", `Get Values`},
	{pure, "go/token", `IsExported IsIdentifier IsKeyword`},
	{pure, "(go/token.Pos)", `IsValid`},
	{pure, "(io/fs.FileMode)", `IsDir IsRegular Perm String Type`},
	{pure, "regexp", `QuoteMeta`},
	{pure | panics, "(*regexp.Regexp)", `FindString FindStringSubmatch Match MatchString ReplaceAllString String`},
	{pure, "time", `ParseDuration Unix UnixMicro UnixMilli`},
	{pure, "(time.Duration)", `Abs Hours Microseconds Milliseconds Minutes Nanoseconds Round Seconds String Truncate`},
	{pure, "(time.Time)", `Add AddDate After Before Compare Day Equal Format Hour IsZero Minute Month Round Second
		String Sub Truncate UTC Unix UnixMicro UnixMilli UnixNano Weekday Year YearDay`},
	{pure | outside, "time", `Now Since Until`},
	{pure | outside, "os", `Getenv LookupEnv`},
	{pure | formats, "fmt", `Errorf Sprint Sprintf Sprintln`},
	{pure | formats | outside, "fmt", `Print Printf Println`},
	{pure, "google.golang.org/grpc/status", `Error New`},
	{pure, "(google.golang.org/grpc/codes.Code)", `String`},
	{pure, "(google.golang.org/grpc/metadata.MD)", `Get Len`},
	{pure, "github.com/spf13/cobra", `ExactArgs MaximumNArgs MinimumNArgs RangeArgs`},
	{pure | panics, "(*github.com/spf13/cobra.Command)", `HasParent HasSubCommands Parent Runnable`},
})
