# `make docs` builds the manual into build/manual. It asks nothing of any other host.
site_name: lifedist
site_description: Flexible lifetime distributions, as a library and a dashboard
site_dir: build/manual
strict: true
validation:
  omitted_files: warn
  anchors: warn

theme:
  name: material
  font: false
  features: [content.code.copy, navigation.sections, navigation.footer, search.highlight]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: blue grey
      toggle: {icon: material/weather-night, name: Dark page}
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: blue grey
      toggle: {icon: material/weather-sunny, name: Light page}
extra_css: [site.css]
extra:
  generator: false

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {permalink: true}

hooks: [scripts/manual.py]
plugins:
  - search:
      separator: '[\s\-_.(),]+'
  - mkdocstrings:
      handlers:
        python:
          options:
            extensions: ["scripts/manual.py:Examples"]
            docstring_style: null
            show_root_heading: true
            show_root_full_path: false
            show_source: false
            show_bases: false
            show_labels: false
            separate_signature: true
            members_order: source
            inherited_members: true
            filters: ["!^_"]

nav:
  - Home: index.md
  - Start here:
      - engineers.md
      - researchers.md
      - teaching.md
      - terms.md
  - Data:
      - data.md
      - nonparametric.md
  - Models:
      - models.md
      - formulas.md
      - properties.md
  - Methods:
      - fitting.md
      - comparing.md
      - uncertainty.md
      - bayesian.md
      - regression.md
      - simulation.md
      - papers.md
  - Reliability:
      - modes.md
      - life_tests.md
      - forecasts.md
  - Results:
      - figures.md
      - reports.md
      - keeping.md
  - Reference:
      - api.md
      - lifedist: reference.md
      - lifedist.reliability: reference-reliability.md
      - hosting.md
  - The project:
      - architecture.md
      - contributing.md
      - Licence of the data: datasets.md
      - Benchmarks:
          - Overview: benchmarks/README.md
          - Search: benchmarks/search.md
          - Uncertainty: benchmarks/uncertainty.md
          - Choice of model: benchmarks/unaided.md
          - Reliability: benchmarks/reliability.md
          - Bayesian fits: benchmarks/bayesian.md
          - Regression: benchmarks/regression.md
          - Simulation: benchmarks/simulation.md
          - Properties: benchmarks/properties.md
          - Typed formulas: benchmarks/formulas.md
          - Data: benchmarks/data.md
          - Explore: benchmarks/explore.md
          - Hosting: benchmarks/hosting.md
