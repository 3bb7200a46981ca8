package library

import (
	"go/types"
	"slices"
)

// IsHandler reports whether a func of type sig serves requests, of which a
// server or client may have several under way at once.
func IsHandler(sig *types.Signature) bool {
	params, results := typeNames(sig.Params()), typeNames(sig.Results())
	if slices.Contains(params, "net/http.Request") {
		return slices.Contains(params, "net/http.ResponseWriter") || len(params) == 1 && slices.Contains(results, "net/http.Response")
	}
	return slices.ContainsFunc(params, isHandlerParam) || takesExchange(sig)
}

// ServesOneRequest reports whether each call of a func of type sig is about one request.
func ServesOneRequest(sig *types.Signature) bool {
	return takesExchange(sig) || slices.ContainsFunc(typeNames(sig.Params()), func(name string) bool {
		return isHandlerParam(name) || name == "net/http.ResponseWriter" || seemsRequest(name)
	})
}

func isHandlerParam(name string) bool { return slices.Contains(handlerParams, name) }

func typeNames(vars *types.Tuple) (names []string) {
	for v := range vars.Variables() {
		names = append(names, TypeName(v.Type()))
	}
	return names
}
