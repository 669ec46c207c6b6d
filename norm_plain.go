package xoxa

func (d *digester) consumePlain(t []byte) []byte { return t }
