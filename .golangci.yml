version: "2"

run:
  build-tags: [manpages]

linters:
  enable: [misspell, unconvert, unparam, revive]
  settings:
    misspell:
      ignore-rules: [spelt]
    errcheck:
      # Closing one of these loses nothing.
      exclude-functions:
        - (*github.com/xoxa-xml/xoxa.Parser).Close
        - (*github.com/xoxa-xml/xoxa.TokenReader).Close
        - (io/fs.File).Close
    staticcheck:
      dot-import-whitelist:
        - github.com/xoxa-xml/xoxa
        - github.com/xoxa-xml/xoxa/internal/dev/testenv
        - github.com/xoxa-xml/xoxa/internal/dev/xoxatest
    revive:
      rules:
        - name: exported
        - name: package-comments
        - name: unused-parameter
  exclusions:
    rules:
      - linters: [errcheck]
        source: '^\s*defer \w+\.Close\(\)$' # of files that are only read
