site_name: yardplan
site_description: Spotter scheduling for trailer yards
theme: readthedocs
extra_css: [site.css]

nav:
  - Home: index.md
  - Tutorial: tutorial.md
  - Concepts: concepts.md
  - Objectives: objectives.md
  - Running a shift: live.md
  - Commands: commands.md
  - Files: files.md
  - Python: python.md
  - Reference: reference.md
  - Embedding: embedding.md
  - Algorithms: algorithms.md
  - Performance: performance.md
  - The paper: paper.md
  - Contributing: contributing.md

markdown_extensions:
  - md_in_html
  - toc:
      permalink: true

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [python]
          options:
            docstring_style: google
            filters: ["!^_"]
            heading_level: 3
            members_order: alphabetical
            merge_init_into_class: true
            separate_signature: true
            show_root_toc_entry: false
            show_signature_annotations: true
            show_source: false

validation:
  links:
    anchors: warn
    not_found: info # pages also link to source files; tests/embedding follows every link
