package typeuse_test

import (
	"fmt"
	"go/ast"
	"go/types"
	"testing"

	"golang.org/x/tools/go/ast/inspector"

	"github.com/funclint/funclint/internal/dev/ruletest"
	"github.com/funclint/funclint/internal/proof/typeuse"
	"github.com/funclint/funclint/internal/rule"
)

var probes = &rule.Set{Name: "typeuse", Summary: "answers for tests", Rules: []*rule.Rule{
	{Name: "notice", Nodes: []ast.Node{(*ast.TypeSpec)(nil)}, Check: firstNotice},
}}

var kinds = [...]string{
	typeuse.Compared: "compared", typeuse.Measured: "measured", typeuse.Asserted: "asserted", typeuse.Printed: "printed",
	typeuse.Named: "named", typeuse.Erased: "erased", typeuse.Boxed: "boxed", typeuse.Instantiated: "instantiated",
}

// firstNotice reports the most telling notice of each interface whose method is do.
func firstNotice(c *rule.Context, at inspector.Cursor) {
	name := at.Node().(*ast.TypeSpec).Name
	obj := c.Info.Defs[name]
	if iface, ok := obj.Type().Underlying().(*types.Interface); !ok || iface.Method(0).Name() != "do" {
		return
	}
	message := "unnoticed"
	if all := typeuse.NewGraph(&typeuse.Of(c).Code).Notices(typeuse.NameOf(obj), typeuse.Everything); len(all) > 0 {
		message = fmt.Sprintf("%s: %s is %s", kinds[all[0].Kind], all[0].Of.Short(), all[0].How)
	}
	c.Report(rule.Finding{At: name, Message: message})
}

func TestNotices(t *testing.T) { ruletest.Run(t, probes, "typeuse") }
