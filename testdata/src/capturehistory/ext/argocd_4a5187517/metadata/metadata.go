// Package metadata stands in for an RPC library's request metadata.
package metadata

import "context"

type key struct{}

func NewIncomingContext(ctx context.Context, value string) context.Context {
	return context.WithValue(ctx, key{}, value)
}

func FromIncomingContext(ctx context.Context) string {
	value, _ := ctx.Value(key{}).(string)
	return value
}
