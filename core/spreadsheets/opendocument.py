"""The namespaces of OpenDocument, as they stand before the names of its elements."""

OFFICE, TABLE, TEXT, STYLE, MANIFEST = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text", "style", "manifest")
)
