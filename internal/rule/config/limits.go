package config

// Limits are the sizes past which a rule leaves code alone.
type Limits struct {
	// MethodLines and StructFields mark a one-method type as a real abstraction.
	MethodLines  int
	StructFields int
	// SortElementBytes is the largest element that slices.SortFunc may copy.
	SortElementBytes int
	// PipelineElementBytes is the largest element that a pipeline may pass by value.
	PipelineElementBytes int
	// FunctionLines and FunctionDepth bound the functions that are analysed at
	// all. Depth counts nested scopes.
	FunctionLines int
	FunctionDepth int
}

// DefaultLimits returns the limits that hold where funclint.toml is silent.
func DefaultLimits() Limits {
	return Limits{
		MethodLines:  30,
		StructFields: 6,

		SortElementBytes: 64,

		PipelineElementBytes: 256,

		FunctionLines: 100_000,
		FunctionDepth: 500,
	}
}
