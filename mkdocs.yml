site_name: gearfea
site_description: Loaded contact and root stress of cylindrical gears
site_dir: build/site
hooks:
  - scripts/site_hooks.py

theme:
  name: material
  font: false # web fonts would load from another host
  palette:
    primary: blue grey
  features:
    - content.code.copy
    - navigation.footer
    - navigation.sections
    - search.highlight
extra_css:
  - site.css
extra:
  generator: false
  polyfills:
    - iframe-worker.js # without one of this name, the offline plugin loads it from another host

plugins:
  - search
  - offline # the site opens from its folder, without a server

markdown_extensions:
  - md_in_html
  - tables
  - toc:
      permalink: true
  - pymdownx.arithmatex:
      generic: true
  - pymdownx.highlight
  - pymdownx.superfences

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Start:
      - Overview: index.md
      - tutorial.md
      - gallery.md
      - glossary.md
  - How to:
      - inspection.md
      - rexs.md
      - kinds.md
      - shafts.md
      - pitch-errors.md
      - friction.md
      - life.md
      - spectrum.md
      - lubrication.md
      - root-stress.md
      - thin-rim-planet.md
      - studies.md
      - optimize.md
      - export.md
      - extending.md
  - Reference:
      - case.md
      - files.md
      - commands.md
      - python.md
      - results.md
      - checks.md
      - geometry.md
      - ratings.md
      - lines.md
      - calculix.md
      - development.md
      - Changelog: changelog.md
  - Theory:
      - theory-frames.md
      - theory-generation.md
      - theory-influence.md
      - theory-mesh.md
      - theory-zones.md
      - theory-cycle.md
  - Evidence:
      - evidence.md
      - papers.md
      - speed.md
      - mutation.md
      - bibliography.md
