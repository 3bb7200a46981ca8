module captureold

go 1.21
