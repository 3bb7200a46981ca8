// Not run: the types are in test files, which a program cannot import. The point here is
// which of them an external test can see. Package command runs the same kind of fix.

package tested
