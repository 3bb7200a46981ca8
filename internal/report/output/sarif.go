package output

import (
	"crypto/sha256"
	"fmt"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/report/finding"
	"github.com/funclint/funclint/internal/rule"
)

// These types are the part of SARIF 2.1.0 that funclint writes.
type (
	sarifLog struct {
		Schema  string     `json:"$schema"`
		Version string     `json:"version"`
		Runs    []sarifRun `json:"runs"`
	}
	sarifRun struct {
		Tool struct {
			Driver sarifDriver `json:"driver"`
		} `json:"tool"`
		Bases      map[string]sarifArtifact `json:"originalUriBaseIds"`
		ColumnKind string                   `json:"columnKind"`
		Results    []sarifResult            `json:"results"`
	}
	sarifDriver struct {
		Name    string      `json:"name"`
		Version string      `json:"version"`
		URI     string      `json:"informationUri"`
		Rules   []sarifRule `json:"rules"`
	}
	sarifRule struct {
		ID       string    `json:"id"`
		Short    sarifText `json:"shortDescription"`
		Full     sarifText `json:"fullDescription"`
		Help     sarifText `json:"help"`
		HelpURI  string    `json:"helpUri"`
		Defaults struct {
			Enabled bool   `json:"enabled"`
			Level   string `json:"level"`
		} `json:"defaultConfiguration"`
	}
	sarifText struct {
		Text string `json:"text"`
	}
	sarifResult struct {
		RuleID       string            `json:"ruleId"`
		RuleIndex    int               `json:"ruleIndex"`
		Level        string            `json:"level"`
		Message      sarifText         `json:"message"`
		Locations    []sarifLocation   `json:"locations"`
		Related      []sarifLocation   `json:"relatedLocations,omitempty"`
		Fingerprints map[string]string `json:"partialFingerprints"`
		Fixes        []sarifFix        `json:"fixes,omitempty"`
		Properties   map[string]string `json:"properties"`
	}
	sarifLocation struct {
		ID       int `json:"id,omitempty"`
		Physical struct {
			Artifact sarifArtifact `json:"artifactLocation"`
			Region   sarifRegion   `json:"region"`
		} `json:"physicalLocation"`
		Message sarifText `json:"message,omitzero"`
	}
	sarifArtifact struct {
		URI  string `json:"uri"`
		Base string `json:"uriBaseId,omitempty"`
	}
	sarifRegion struct {
		StartLine   int `json:"startLine"`
		StartColumn int `json:"startColumn"`
		EndLine     int `json:"endLine"`
		EndColumn   int `json:"endColumn"`
	}
	sarifFix struct {
		Description sarifText     `json:"description"`
		Changes     []sarifChange `json:"artifactChanges"`
	}
	sarifChange struct {
		Artifact     sarifArtifact      `json:"artifactLocation"`
		Replacements []sarifReplacement `json:"replacements"`
	}
	sarifReplacement struct {
		Deleted  sarifRegion `json:"deletedRegion"`
		Inserted sarifText   `json:"insertedContent"`
	}
)

const sarifRoot = "%SRCROOT%"

func (p Printer) sarif(findings []finding.Finding) string {
	run := sarifRun{
		Bases:      map[string]sarifArtifact{sarifRoot: {URI: strings.TrimSuffix(fileURI(p.Dir), "/") + "/"}},
		ColumnKind: "utf16CodeUnits",
		Results:    []sarifResult{},
	}
	run.Tool.Driver = sarifDriver{Name: "funclint", Version: p.Version, URI: rule.Home, Rules: p.sarifRules()}
	seen := map[[sha256.Size]byte]int{}
	for _, f := range findings {
		// A fingerprint leaves out the line number, and numbers identical findings instead.
		sum := sha256.Sum256(fmt.Appendf(nil, "%q %q %q", f.Rule, p.artifact(f.File).URI, f.Context))
		seen[sum]++
		fingerprint := fmt.Sprintf("%x:%d", sum[:12], seen[sum])
		result := sarifResult{
			RuleID:       f.Rule,
			RuleIndex:    slices.IndexFunc(run.Tool.Driver.Rules, func(r sarifRule) bool { return r.ID == f.Rule }),
			Level:        sarifLevel(f.Hazard),
			Message:      sarifMessage(f.Message),
			Locations:    []sarifLocation{p.location(f.Span)},
			Fingerprints: map[string]string{"funclint/v1": fingerprint, "primaryLocationLineHash": fingerprint}, // GitHub reads only the second.
			Fixes:        p.sarifFixes(f),
			Properties:   map[string]string{"safety": f.Safety()},
		}
		for i, related := range f.Related {
			location := p.location(related.Span)
			location.ID, location.Message = i+1, sarifMessage(related.Message)
			result.Related = append(result.Related, location)
		}
		run.Results = append(run.Results, result)
	}
	return encode(sarifLog{"https://json.schemastore.org/sarif-2.1.0.json", "2.1.0", []sarifRun{run}})
}

func (p Printer) sarifRules() []sarifRule {
	var rules []sarifRule
	for _, set := range p.Rules {
		for _, r := range set.Rules {
			described := sarifRule{
				ID: set.ID(r), HelpURI: rule.URL(set.ID(r)),
				Short: sarifMessage(r.Summary), Full: sarifMessage(r.Why), Help: sarifMessage(r.Why + "\n\n" + r.Safety),
			}
			described.Defaults.Enabled, described.Defaults.Level = !r.OptIn, sarifLevel(set.Hazards)
			rules = append(rules, described)
		}
	}
	return rules
}

func sarifLevel(hazard bool) string {
	if hazard {
		return "warning"
	}
	return "note"
}

// sarifMessage escapes Go code that would read as a link, as fs[i](0) does, and doubles every brace (section 3.11.5).
func sarifMessage(text string) sarifText {
	if strings.Contains(text, "](") {
		text = strings.NewReplacer(`\`, `\\`, "[", `\[`, "]", `\]`).Replace(text)
	}
	return sarifText{strings.NewReplacer("{", "{{", "}", "}}").Replace(text)}
}

func (p Printer) sarifFixes(f finding.Finding) []sarifFix {
	if !f.HasFix() {
		return nil
	}
	var changes []sarifChange
	for i, e := range f.Edits {
		if i == 0 || f.Edits[i-1].File != e.File {
			changes = append(changes, sarifChange{Artifact: p.artifact(e.File)})
		}
		last := &changes[len(changes)-1]
		last.Replacements = append(last.Replacements, sarifReplacement{region(e.Span), sarifText{e.Text}})
	}
	return []sarifFix{{sarifText{rule.FixTitle(f.Message, f.Risk)}, changes}}
}

func (p Printer) location(s finding.Span) sarifLocation {
	var location sarifLocation
	location.Physical.Artifact, location.Physical.Region = p.artifact(s.File), region(s)
	return location
}

func region(s finding.Span) sarifRegion {
	return sarifRegion{s.Start.Line, s.Start.UTF16Column, s.End.Line, s.End.UTF16Column}
}

func (p Printer) artifact(name string) sarifArtifact {
	if rel := p.relative(name); filepath.IsLocal(rel) {
		return sarifArtifact{(&url.URL{Path: filepath.ToSlash(rel)}).String(), sarifRoot}
	}
	return sarifArtifact{URI: fileURI(name)}
}

func fileURI(name string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(name), "/")}).String()
}
