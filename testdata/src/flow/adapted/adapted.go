package adapted

type Actor interface{ Act() }

type ActorFunc func()

func (f ActorFunc) Act() { f() }

type Config struct{ Actor Actor }

func Take(Actor)      {}
func TakeAll([]Actor) {}

func Itself(a Actor) Actor { return a }
