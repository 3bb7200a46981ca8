// Package blobs says what a store of blobs can do.
package blobs

import "context"

type Blob struct{ Key, Text string }

type Store interface {
	GetMany(ctx context.Context, keys []string, found func(*Blob)) error
}
