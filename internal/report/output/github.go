package output

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/funclint/funclint/internal/report/finding"
)

var (
	githubData     = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	githubProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

// github returns a GitHub Actions workflow command for each finding.
func (p Printer) github(findings []finding.Finding) string {
	var out strings.Builder
	for _, f := range findings {
		level := "warning"
		if f.Hazard {
			level = "error"
		}
		fmt.Fprintf(&out, "::%s file=%s,line=%d,col=%d,endLine=%d,endColumn=%d,title=%s::%s\n",
			level, githubProperty.Replace(filepath.ToSlash(p.relative(f.File))),
			f.Start.Line, f.Start.UTF16Column, f.End.Line, f.End.UTF16Column,
			githubProperty.Replace("funclint "+f.Rule), githubData.Replace(fmt.Sprintf("%s (%s)", f.Message, f.Rule)))
	}
	return out.String()
}
