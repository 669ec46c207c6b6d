package signature

import (
	"io"
	"slices"
	"sync"
)

// A Keyring holds the OpenPGP public keys whose signatures count. Its zero
// value is empty. Several goroutines may use one at once.
type Keyring struct {
	mutex        sync.Mutex
	certificates []*certificate // in the order in which they first came
	bySubject    map[subject]*key
	byKeyID      map[uint64][]*key

	// Signatures are kept apart from the keys, so that their place in a file does not matter.
	revocations    []*keySignature
	certifications map[uint64][]*keySignature // all the others, by their issuer

	standings map[*key]standing // worked out on first use
}

// ReadKeyring returns a keyring with the keys in r, as [Keyring.Add] reads them.
func ReadKeyring(r io.Reader) (*Keyring, error) {
	k := new(Keyring)
	if err := k.Add(r); err != nil {
		return nil, err
	}
	return k, nil
}

// Add reads keys and revocations as gpg exports them: armored or binary, one
// or several joined end to end, with or without lines of text between them.
//
// Copies of one key are merged, and the newest self-signature decides whether
// the key can sign. A revocation applies to its key, whenever that is added.
// Data that cannot be read is an error, and then nothing is added. A key of an
// unknown version or algorithm is left out if r holds another key.
func (k *Keyring) Add(r io.Reader) error {
	file, err := readKeyFile(r)
	if err != nil {
		return err
	}
	k.addFile(file)
	return nil
}

func (k *Keyring) addFile(file *keyFile) {
	k.mutex.Lock()
	defer k.mutex.Unlock()
	if k.bySubject == nil {
		k.bySubject, k.byKeyID, k.certifications = map[subject]*key{}, map[uint64][]*key{}, map[uint64][]*keySignature{}
	}
	k.standings = map[*key]standing{}
	for _, c := range file.certificates {
		k.merge(c)
	}
	for _, s := range file.signatures {
		if s.isRevocation() {
			k.revocations = append(k.revocations, s)
		} else {
			k.certifications[s.issuer] = append(k.certifications[s.issuer], s)
		}
	}
}

// merge adds those parts of a certificate that the keyring lacks.
func (k *Keyring) merge(c *certificate) {
	if k.addKey(c.primary) {
		c.primary.certificate = &certificate{primary: c.primary}
		k.certificates = append(k.certificates, c.primary.certificate)
	}
	merged := k.bySubject[c.primary.subject].certificate
	for _, subkey := range c.subkeys {
		if k.addKey(subkey) {
			subkey.certificate = merged
			merged.subkeys = append(merged.subkeys, subkey)
		}
	}
	for _, id := range c.userIDs {
		if !slices.Contains(merged.userIDs, id) {
			merged.userIDs = append(merged.userIDs, id)
		}
	}
}

// addKey reports whether the key is new. If not, it takes only a secret part that was missing.
func (k *Keyring) addKey(added *key) (isNew bool) {
	if known := k.bySubject[added.subject]; known != nil {
		if known.secret == nil {
			known.secret = added.secret
		}
		return false
	}
	k.bySubject[added.subject] = added
	k.byKeyID[added.public.KeyId] = append(k.byKeyID[added.public.KeyId], added)
	return true
}

// keys returns the primary key and the subkeys, oldest first.
func (c *certificate) keys() []*key {
	keys := append([]*key{c.primary}, c.subkeys...)
	slices.SortStableFunc(keys, func(a, b *key) int { return a.public.CreationTime.Compare(b.public.CreationTime) })
	return keys
}
