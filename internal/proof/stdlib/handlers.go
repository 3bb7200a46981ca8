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
	return slices.ContainsFunc(params, func(name string) bool { return handlerParams[name] })
}

// ServesOneRequest reports whether each call of a func of type sig is about one request.
func ServesOneRequest(sig *types.Signature) bool {
	return slices.ContainsFunc(typeNames(sig.Params()), func(name string) bool {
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
