# Checks and builds the journal on GitHub, at every push.
# Once, under Settings > Secrets and variables > Actions, set the variable CAJCD_SOURCE to where
# pip finds cajcd: git+https://... for its repository, or the path of a wheel kept in this one.
name: journal
on: [push, pull_request]
permissions:
  contents: read
jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: pip install "${CAJCD_SOURCE:?set this variable in the repository settings}"
        env:
          CAJCD_SOURCE: ${{ vars.CAJCD_SOURCE }}
      - run: cajcd check --format github
      - run: cajcd build .
      - uses: actions/upload-artifact@v4
        with:
          name: journal
          path: |
            _build/html
            _build/pdf
            _build/xml
