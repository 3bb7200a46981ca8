package load

import "bytes"

// Outline returns Go source without the parts that cannot affect the type of a
// declaration: comments, and what is inside function bodies and composite
// literals. It is several times faster than parsing them. Malformed source gives
// a result that is malformed or says less, never a panic.
func Outline(src []byte) []byte {
	out := make([]byte, 0, len(src)/4)
	counted := false    // a [...] has come at this depth, and its literal has not
	var brackets []bool // the value of counted outside each open bracket
	for i := 0; i < len(src); {
		start := i
		for i < len(src) && !significant[src[i]] {
			i++
		}
		out = append(out, src[start:i]...)
		if i == len(src) {
			break
		}
		start = i
		switch c := src[i]; c {
		case '{', '[', '(':
			isLiteral := c == '{' && !endsInTypeKeyword(out)
			if isLiteral && !counted {
				out, i = append(out, "{}"...), skipBlock(src, i)
				continue
			}
			// The length of [...]T{} is the number of its elements. Braces nested in T are not yet that literal.
			brackets, counted = append(brackets, counted && !isLiteral), false
			out, i = append(out, c), i+1
		case '}', ']', ')':
			if n := len(brackets); n > 0 {
				brackets, counted = brackets[:n-1], brackets[n-1]
			}
			counted = counted || c == ']' && bytes.HasSuffix(bytes.TrimRight(out, " \t\r\n"), []byte("..."))
			out, i = append(out, c), i+1
		default:
			i = skipText(src, i)
			out = appendText(out, src[start:i])
		}
	}
	return out
}

var (
	inBlock     = [256]bool{'{': true, '}': true, '/': true, '"': true, '\'': true, '`': true}
	significant = [256]bool{'{': true, '}': true, '/': true, '"': true, '\'': true, '`': true, '[': true, ']': true, '(': true, ')': true}
)

// appendText appends a literal or operator as it is, and a comment as the white space that it counts as.
func appendText(out, text []byte) []byte {
	switch {
	case text[0] != '/' || len(text) == 1:
		return append(out, text...)
	case bytes.IndexByte(text, '\n') >= 0:
		return append(out, '\n')
	}
	return append(out, ' ')
}

func endsInTypeKeyword(code []byte) bool {
	code = bytes.TrimRight(code, " \t\r\n")
	before, ok := bytes.CutSuffix(code, []byte("struct"))
	if !ok {
		before, ok = bytes.CutSuffix(code, []byte("interface"))
	}
	return ok && (len(before) == 0 || !inIdentifier(before[len(before)-1]))
}

func inIdentifier(c byte) bool {
	return c == '_' || c >= 0x80 || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
}

// skipBlock returns the offset after the brace that closes the one at i.
func skipBlock(src []byte, i int) int {
	for depth := 0; i < len(src); {
		switch c := src[i]; {
		case !inBlock[c]:
			i++
		case c == '{':
			depth++
			i++
		case c == '}':
			i++
			if depth--; depth == 0 {
				return i
			}
		default:
			i = skipText(src, i)
		}
	}
	return i
}

// skipText returns the offset after the comment, string, rune or lone slash at i.
func skipText(src []byte, i int) int {
	after := func(from int, end string, length int) int {
		if n := bytes.Index(src[from:], []byte(end)); n >= 0 {
			return from + n + length
		}
		return len(src)
	}
	switch quote := src[i]; {
	case bytes.HasPrefix(src[i:], []byte("//")):
		return after(i, "\n", 0)
	case bytes.HasPrefix(src[i:], []byte("/*")):
		return after(i+2, "*/", 2)
	case quote == '/':
		return i + 1
	case quote == '`':
		return after(i+1, "`", 1)
	default:
		for i++; i < len(src) && src[i] != quote && src[i] != '\n'; i++ {
			if src[i] == '\\' {
				i++
			}
		}
		return min(i+1, len(src))
	}
}
