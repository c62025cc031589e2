name: Release

on:
  release:
    types: [published]

permissions:
  contents: write

jobs:
  attach:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: script/build --repository "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
      - name: Check that the tag is the manifest's version
        run: test "${GITHUB_REF_NAME#v}" = "$(jq -r .version custom_components/hearth/manifest.json)"
      - run: gh release upload "$GITHUB_REF_NAME" dist/* --clobber
        env:
          GH_TOKEN: ${{ github.token }}
