package stdlib

// exits are the functions that end the goroutine or the program, or panic.
var exits = table([]group[bool]{
	{true, "os", `Exit`},
	{true, "syscall", `Exit`},
	{true, "runtime", `Goexit`},
	{true, "log", `Fatal Fatalf Fatalln Panic Panicf Panicln`},
	{true, "(*log.Logger)", `Fatal Fatalf Fatalln Panic Panicf Panicln`},
	{true, "(*testing.common)", `FailNow Fatal Fatalf Skip SkipNow Skipf`},
	{true, "(testing.TB)", `FailNow Fatal Fatalf Skip SkipNow Skipf`},
	{true, "google.golang.org/grpc/grpclog", `Fatal Fatalf Fatalln`},
})
