package e2e

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/textproto"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

type object = map[string]any

type (
	position struct {
		Line      int `json:"line"`
		Character int `json:"character"`
	}
	span struct {
		Start position `json:"start"`
		End   position `json:"end"`
	}
	diagnostic struct {
		Range           span
		Severity        int
		Source, Message string
		CodeDescription struct{ Href string }
		raw             json.RawMessage
	}
	textEdit struct {
		Range   span
		NewText string
	}
	codeAction struct {
		Title string
		Edit  struct {
			DocumentChanges []struct {
				TextDocument struct{ URI string }
				Edits        []textEdit
			}
		}
	}
	message struct {
		ID             json.RawMessage
		Method         string
		Params, Result json.RawMessage
		Error          *struct{ Message string }
	}
)

// An editor is a client of a language server. Its buffers hold only ASCII, so a character is a byte.
type editor struct {
	shell
	in        io.Writer
	out       *bufio.Reader
	requests  int
	buffers   map[string]string
	published map[string][]diagnostic // by URI
}

func startEditor(s shell, gopls string, settings object) *editor {
	cmd := s.command(gopls, "serve")
	in, err := cmd.StdinPipe()
	must(s.T, err)
	out, err := cmd.StdoutPipe()
	must(s.T, err)
	must(s.T, cmd.Start())
	watchdog := time.AfterFunc(5*time.Minute, func() { _ = cmd.Process.Kill() })
	s.Cleanup(func() {
		watchdog.Stop()
		_ = cmd.Wait() // The end of the test has killed it.
	})
	e := &editor{shell: s, in: in, out: bufio.NewReader(out), buffers: map[string]string{}, published: map[string][]diagnostic{}}
	settings["pullDiagnostics"] = true
	e.call("initialize", object{
		"rootUri": "file://" + s.dir, "initializationOptions": settings,
		"capabilities": object{"workspace": object{"workspaceEdit": object{"documentChanges": true}}},
	})
	e.send(object{"method": "initialized", "params": object{}})
	return e
}

func (e *editor) send(m object) {
	m["jsonrpc"] = "2.0"
	body, err := json.Marshal(m)
	must(e.T, err)
	_, err = fmt.Fprintf(e.in, "Content-Length: %d\r\n\r\n%s", len(body), body)
	must(e.T, err)
}

// call sends a request and returns its result.
func (e *editor) call(method string, params object) json.RawMessage {
	e.Helper()
	e.requests++
	e.send(object{"id": e.requests, "method": method, "params": params})
	m := e.receive()
	for m.Method != "" {
		m = e.receive()
	}
	if m.Error != nil {
		e.Fatalf("%s: %s", method, m.Error.Message)
	}
	return m.Result
}

// receive reads one message. It records diagnostics, and answers a request with null.
func (e *editor) receive() (m message) {
	header, err := textproto.NewReader(e.out).ReadMIMEHeader()
	must(e.T, err)
	length, err := strconv.Atoi(header.Get("Content-Length"))
	must(e.T, err)
	body := make([]byte, length)
	_, err = io.ReadFull(e.out, body)
	must(e.T, err)
	must(e.T, json.Unmarshal(body, &m))
	if m.Method == "textDocument/publishDiagnostics" {
		var params struct {
			URI         string
			Diagnostics []diagnostic
		}
		must(e.T, json.Unmarshal(m.Params, &params))
		e.published[params.URI] = params.Diagnostics
	} else if m.Method != "" && m.ID != nil {
		e.send(object{"id": m.ID, "result": nil})
	}
	return m
}

func (e *editor) uri(name string) string { return "file://" + filepath.Join(e.dir, name) }

// set opens or changes a buffer, without saving it.
func (e *editor) set(name, text string) {
	e.requests++
	document := object{"uri": e.uri(name), "version": e.requests}
	if _, open := e.buffers[name]; open {
		e.send(object{"method": "textDocument/didChange", "params": object{"textDocument": document, "contentChanges": []object{{"text": text}}}})
	} else {
		document["languageId"], document["text"] = "go", text
		e.send(object{"method": "textDocument/didOpen", "params": object{"textDocument": document}})
	}
	e.buffers[name] = text
}

// diagnostics returns those of funclint and of loopclosure for a file, opening it if need be.
func (e *editor) diagnostics(name string) []diagnostic {
	e.Helper()
	if _, open := e.buffers[name]; !open {
		e.set(name, e.read(name))
	}
	var report struct{ Items []json.RawMessage }
	must(e.T, json.Unmarshal(e.call("textDocument/diagnostic", object{"textDocument": object{"uri": e.uri(name)}}), &report))
	var ours []diagnostic
	for _, raw := range report.Items {
		d := diagnostic{raw: raw}
		must(e.T, json.Unmarshal(raw, &d))
		if slices.Contains([]string{"singlemethod", "loopfilter", "capture", "comparator", "methodref", "directive", "loopclosure"}, d.Source) {
			ours = append(ours, d)
		}
	}
	return ours
}

// quickFixes returns the quick fixes for a diagnostic in the file name.
func (e *editor) quickFixes(name string, d diagnostic) (actions []codeAction) {
	e.Helper()
	// gopls has a diagnostic's fix only once it has also published the diagnostic unasked.
	for !slices.ContainsFunc(e.published[e.uri(name)], func(other diagnostic) bool { return other.Range == d.Range && other.Message == d.Message }) {
		e.receive()
	}
	must(e.T, json.Unmarshal(e.call("textDocument/codeAction", object{
		"textDocument": object{"uri": e.uri(name)}, "range": d.Range,
		"context": object{"diagnostics": []json.RawMessage{d.raw}, "only": []string{"quickfix"}},
	}), &actions))
	return actions
}

// quickFix applies the quick fix whose title starts as given, saves each file that it changes, and returns their number.
func (e *editor) quickFix(name string, d diagnostic, title string) int {
	e.Helper()
	actions := e.quickFixes(name, d)
	i := slices.IndexFunc(actions, func(action codeAction) bool { return strings.HasPrefix(action.Title, title) })
	if i < 0 {
		e.Fatalf("no quick fix %q for %q among %+v", title, d.Message, actions)
	}
	for _, change := range actions[i].Edit.DocumentChanges {
		e.apply(strings.TrimPrefix(change.TextDocument.URI, e.uri("")+"/"), change.Edits)
	}
	return len(actions[i].Edit.DocumentChanges)
}

func (e *editor) apply(name string, edits []textEdit) {
	text, open := e.buffers[name]
	if !open {
		text = e.read(name)
	}
	lines := strings.SplitAfter(text, "\n")
	offset := func(p position) int { return len(strings.Join(lines[:p.Line], "")) + p.Character }
	slices.SortStableFunc(edits, func(a, b textEdit) int { return offset(a.Range.Start) - offset(b.Range.Start) })
	for _, edit := range slices.Backward(edits) {
		text = text[:offset(edit.Range.Start)] + edit.NewText + text[offset(edit.Range.End):]
	}
	e.set(name, text)
	e.write(name, text)
}
