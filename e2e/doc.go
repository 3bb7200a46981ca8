// Package e2e tests funclint in the real programs that host it: go vet, go fix,
// golangci-lint, gopls, Neovim and pre-commit. It is a module of its own, so that
// what it needs stays out of funclint's go.mod.
//
// The tests download and build those programs. They need golangci-lint v2.15.0,
// Neovim 0.11 or later, pre-commit and git on PATH.
package e2e
