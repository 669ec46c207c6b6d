package form

// The tests aim at the edges of these sizes.
const (
	BlockSize         = blockSize
	MaxPlainNamespace = maxPlainNamespace
	OutputSize        = outputSize
	OutputPiece       = outputPiece
)

var JoinReferences = joinReferences
