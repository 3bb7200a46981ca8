package stdlib

import (
	"go/types"
	"slices"
	"strings"

	"github.com/funclint/funclint/internal/proof/typekind"
)

// IsHandler reports whether a func of type sig serves requests, of which a
// server or client may have several under way at once.
func IsHandler(sig *types.Signature) bool {
	params, results := typeNames(sig.Params()), typeNames(sig.Results())
	if slices.Contains(params, "net/http.Request") {
		return slices.Contains(params, "net/http.ResponseWriter") || len(params) == 1 && slices.Contains(results, "net/http.Response")
	}
	return slices.ContainsFunc(params, func(name string) bool { return handlerParams[name] }) || takesExchange(sig)
}

// takesExchange reports whether the one parameter of sig holds a request and
// the means to answer it, as the contexts of most web frameworks do.
func takesExchange(sig *types.Signature) bool {
	if sig.Params().Len() != 1 {
		return false
	}
	has := func(is func(types.Type) bool, names ...string) bool {
		return slices.ContainsFunc(names, func(name string) bool {
			member, ok := types.LookupSelection(sig.Params().At(0).Type(), true, nil, name)
			if !ok {
				return false
			}
			if getter, ok := member.Type().(*types.Signature); ok && getter.Results().Len() == 1 {
				return is(getter.Results().At(0).Type())
			}
			return is(member.Type())
		})
	}
	isRequest := func(t types.Type) bool { return t.String() == "*net/http.Request" }
	isWriter := func(t types.Type) bool {
		_, ok := types.LookupSelection(t, true, nil, "WriteHeader")
		return ok
	}
	return has(isRequest, "Request", "Req", "R") && has(isWriter, "ResponseWriter", "Writer", "Response", "Resp", "W")
}

// ServesOneRequest reports whether each call of a func of type sig is about one request.
func ServesOneRequest(sig *types.Signature) bool {
	return takesExchange(sig) || slices.ContainsFunc(typeNames(sig.Params()), func(name string) bool {
		return handlerParams[name] || strings.HasSuffix(name, "Request") || strings.HasSuffix(name, ".Responder") || name == "net/http.ResponseWriter"
	})
}

var handlerParams = setOf(`net/http/httputil.ProxyRequest github.com/gin-gonic/gin.Context github.com/labstack/echo.Context
	github.com/gofiber/fiber.Ctx google.golang.org/grpc.UnaryServerInfo google.golang.org/grpc.ServerStream
	google.golang.org/grpc.UnaryInvoker google.golang.org/grpc.Streamer`)

// typeNames returns, for each of vars, the name of its type or of what it points to, or "".
func typeNames(vars *types.Tuple) []string {
	names := make([]string, vars.Len())
	for i := range names {
		if named, ok := typekind.Pointee(vars.At(i).Type()).(*types.Named); ok && named.Obj().Pkg() != nil {
			names[i] = tablePath(named.Obj().Pkg()) + "." + named.Obj().Name()
		}
	}
	return names
}

// StartsTestServer reports whether fn makes a server of package httptest.
func StartsTestServer(fn *types.Func) bool {
	return isIn(fn, "net/http/httptest") && strings.HasSuffix(fn.Name(), "Server")
}
