package main

import (
	"fmt"
	"html"
	"regexp"
	"strings"
)

// The picture's measures: a terminal's width in characters, and then pixels.
const (
	columns                       = 110
	fontSize, charWidth           = 13, 7.9
	lineHeight, margin, firstLine = 18, 16, 28
)

// styles are the attributes for each graphic rendition that funclint uses.
var styles = map[string]string{
	"1":    `font-weight="bold"`,
	"2":    `fill="#8b949e"`,
	"31":   `fill="#ff7b72"`,
	"32":   `fill="#7ee787"`,
	"36":   `fill="#79c0ff"`,
	"1;33": `font-weight="bold" fill="#e3b341"`,
}

// piece matches a graphic rendition, or one character.
var piece = regexp.MustCompile(`\x1b\[([\d;]*)m|.`)

// A run is text in one style.
type run struct{ style, text string }

// rows returns the screen's lines as a terminal would wrap them.
func rows(screen string) [][]run {
	var all [][]run
	for line := range strings.Lines(screen) {
		line = strings.TrimRight(line, "\r\n")
		line = line[strings.LastIndex(line, "\r")+1:] // The progress line has been erased.
		var row []run
		style, width := "", 0
		for _, match := range piece.FindAllStringSubmatch(line, -1) {
			if strings.HasPrefix(match[0], "\x1b[") {
				style = styles[match[1]]
				continue
			}
			if width == columns {
				all, row, width = append(all, row), nil, 0
			}
			if len(row) == 0 || row[len(row)-1].style != style {
				row = append(row, run{style: style})
			}
			row[len(row)-1].text += match[0]
			width++
		}
		all = append(all, row)
	}
	return all
}

// draw returns the screen as SVG.
func draw(screen string) string {
	lines := rows(screen)
	var out strings.Builder
	fmt.Fprintf(&out, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%d" font-size="%d" fill="#e6edf3" `+
		`font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace">`+"\n",
		columns*charWidth+2*margin, len(lines)*lineHeight+firstLine, fontSize)
	out.WriteString(`<rect width="100%" height="100%" rx="8" fill="#0d1117"/>` + "\n")
	for i, row := range lines {
		if len(row) == 0 {
			continue
		}
		fmt.Fprintf(&out, `<text x="%d" y="%d" xml:space="preserve">`, margin, firstLine+i*lineHeight)
		for _, r := range row {
			fmt.Fprintf(&out, "<%s>%s</tspan>", strings.TrimSpace("tspan "+r.style), html.EscapeString(r.text))
		}
		out.WriteString("</text>\n")
	}
	return out.String() + "</svg>\n"
}
