# Publishes the course's site, with the full manual inside it, on GitHub Pages.
# In the repository's settings, set Pages → Source to "GitHub Actions". A repository variable
# named BINDER_URL adds the links to Binder.
name: Site

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python -m pip install -e ".[docs]"
      - run: survwidgets site build/site --manual manual/index.html --binder "$BINDER_URL"
        env:
          BINDER_URL: ${{ vars.BINDER_URL }}
      - run: python -m sphinx --fail-on-warning -d build/doctrees docs build/site/manual
      - uses: actions/upload-pages-artifact@v4
        with:
          path: build/site

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
