package ual.codegen.assembly;

import java.util.List;

/** A symbol that a back end makes, equal only to itself. As an item it marks its own place. */
public final class Label implements Symbol, Item {
    private final String title;

    /** A label inside a routine; the listing numbers it. */
    public Label() {
        this("");
    }

    public Label(String title) {
        this.title = title;
    }

    @Override
    public String title() {
        return title;
    }

    @Override
    public int size(Site site) {
        return 0;
    }

    @Override
    public void encode(Site site, Encoding out) {}

    @Override
    public List<String> print(Site site) {
        return List.of(site.nameOf(this) + ":");
    }
}
