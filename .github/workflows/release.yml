name: Release

# HACS installs nothing from a release without its zip, so the two are published together.
on:
  push:
    tags: ["v[0-9]*", "[0-9]*"]

permissions:
  contents: write

jobs:
  publish:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - name: Check that the tag is the manifest's version
        run: test "${GITHUB_REF_NAME#v}" = "$(jq -r .version custom_components/hearth/manifest.json)"
      - run: script/build --repository "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
      - run: gh release create "$GITHUB_REF_NAME" dist/* --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
