"""The official schemas, with their imports resolved through the catalogue beside them."""

from functools import cache

from lxml import etree


class _Catalogue(etree.Resolver):
    def __init__(self, folder):
        self.files = {path.name: path for path in sorted(folder.rglob("*.xsd"))}

    def resolve(self, url, public_id, context):
        if url.startswith("http"):
            return self.resolve_filename(str(self.files[url.rpartition("/")[2]]), context)
        return None


@cache
def schema_of(folder, *names):
    """One schema made of several, for a reply that holds records of other namespaces."""
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(_Catalogue(folder))
    root = etree.fromstring('<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:all"/>', parser)
    for name in names:
        namespace = etree.parse(folder / name).getroot().get("targetNamespace")
        location = (folder / name).as_uri()
        etree.SubElement(root, "{http://www.w3.org/2001/XMLSchema}import", namespace=namespace, schemaLocation=location)
    return etree.XMLSchema(root)
