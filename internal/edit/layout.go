package edit

import (
	"bytes"
	"go/format"
	"go/scanner"
	"go/token"
	"iter"
	"strings"
)

// layOut formats text of several lines and indents each line but the first.
func layOut(text, indent string) string {
	if !strings.Contains(text, "\n") {
		return text
	}
	return indentBy(gofmt(text), indent)
}

// indentBy indents each line of text but the first and the empty ones.
func indentBy(text, indent string) string {
	return mapLines(text, func(line string) string {
		if line == "" {
			return ""
		}
		return indent + line
	})
}

// gofmt formats an expression, statements or declarations. It returns any other
// fragment, and one that starts or ends in white space, as it is.
func gofmt(text string) string {
	if text != strings.TrimSpace(text) {
		return text
	}
	// gofmt would rewrite a comment at the margin as a doc comment.
	indented := "\t" + indentBy(text, "\t")
	for _, head := range []string{"package p\n\nvar _ = ", "package p\n\n"} {
		if out, err := format.Source([]byte(head + indented + "\n")); err == nil {
			if body, ok := strings.CutPrefix(string(out), head); ok {
				return strings.TrimSpace(body)
			}
		}
	}
	const head, tail = "package p\n\nfunc _() {", "\n}\n"
	if out, err := format.Source([]byte(head + "\n" + indented + tail)); err == nil && balanced(text) {
		body := strings.TrimSuffix(strings.TrimPrefix(string(out), head), tail)
		return strings.TrimSpace(dedent(body, "\t"))
	}
	return text
}

// balanced reports whether text closes no brace that it has not opened.
func balanced(text string) bool {
	depth := 0
	for t := range tokens(text) {
		switch t.kind {
		case token.LBRACE:
			depth++
		case token.RBRACE:
			if depth--; depth < 0 {
				return false
			}
		}
	}
	return true
}

// dedent takes indent off each line of text but the first.
func dedent(text, indent string) string {
	return mapLines(text, func(line string) string { return strings.TrimPrefix(line, indent) })
}

// mapLines applies f to each line of text but the first, those that continue a
// raw string, and //line directives, which count only at the margin.
func mapLines(text string, f func(string) string) string {
	var out strings.Builder
	write := func(code string, beforeString bool) {
		lines := strings.Split(code, "\n")
		out.WriteString(lines[0])
		for i, line := range lines[1:] {
			switch {
			case beforeString && i == len(lines)-2:
				line = strings.TrimSuffix(f(line+"`"), "`")
			case !strings.HasPrefix(line, "//line "):
				line = f(line)
			}
			out.WriteString("\n" + line)
		}
	}
	done := 0
	for t := range tokens(text) {
		if t.kind == token.STRING && t.text[0] == '`' {
			write(text[done:t.offset], true)
			out.WriteString(t.text)
			done = t.offset + len(t.text)
		}
	}
	write(text[done:], false)
	return out.String()
}

type lexeme struct {
	offset int
	kind   token.Token
	text   string
}

// tokens scans a fragment of Go, comments included.
func tokens(text string) iter.Seq[lexeme] {
	return func(yield func(lexeme) bool) {
		file := token.NewFileSet().AddFile("", -1, len(text))
		var s scanner.Scanner
		s.Init(file, []byte(text), nil, scanner.ScanComments)
		for {
			pos, kind, lit := s.Scan()
			if kind == token.EOF || !yield(lexeme{file.Offset(pos), kind, lit}) {
				return
			}
		}
	}
}

// WithLineEndsOf gives text, whose lines end in LF, the line ends of content's first line.
func WithLineEndsOf(content []byte, text string) string {
	if first, _, _ := bytes.Cut(content, []byte("\n")); bytes.HasSuffix(first, []byte("\r")) {
		return strings.ReplaceAll(text, "\n", "\r\n")
	}
	return text
}

// closeGaps widens each deletion of whole lines over the blank line that it
// would leave doubled, or at the start or end of a block or file.
func closeGaps(content []byte, edits []Edit) []Edit {
	var out []Edit
	for i := 0; i < len(edits); i++ {
		e := edits[i]
		if e.Text == "" && e.End > e.Start && isLineStart(content, e.Start) && isLineStart(content, e.End) {
			for i+1 < len(edits) && edits[i+1].Text == "" && isLineStart(content, edits[i+1].End) &&
				edits[i+1].Start == e.End+blankLineAt(content, e.End) {
				i++
				e.End = edits[i].End
			}
			wide := withSpareBlankLine(content, e)
			if (len(out) == 0 || out[len(out)-1].End <= wide.Start) && (i+1 == len(edits) || wide.End <= edits[i+1].Start) {
				e = wide
			}
		}
		out = append(out, e)
	}
	return out
}

func withSpareBlankLine(content []byte, e Edit) Edit {
	before := bytes.TrimSuffix(bytes.TrimSuffix(content[:e.Start], []byte("\n")), []byte("\r"))
	after := bytes.TrimLeft(content[e.End:], " \t")
	blankAfter := blankLineAt(content, e.End)
	switch {
	case bytes.HasSuffix(before, []byte("\n")) && (blankAfter > 0 || len(after) == 0 || after[0] == '}' || after[0] == ')'):
		e.Start = len(before)
	case bytes.HasSuffix(before, []byte("{")) || bytes.HasSuffix(before, []byte("(")):
		e.End += blankAfter
	}
	return e
}

func isLineStart(content []byte, offset int) bool {
	return offset == 0 || offset == len(content) || content[offset-1] == '\n'
}

// blankLineAt returns the length of the empty line at offset, or 0.
func blankLineAt(content []byte, offset int) int {
	for _, end := range []string{"\n", "\r\n"} {
		if bytes.HasPrefix(content[offset:], []byte(end)) {
			return len(end)
		}
	}
	return 0
}
