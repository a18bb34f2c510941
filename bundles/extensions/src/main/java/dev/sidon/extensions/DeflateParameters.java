package dev.sidon.extensions;

import dev.sidon.framing.extension.ExtensionParameter;
import dev.sidon.framing.extension.ProtocolViolation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The four parameters of RFC 7692, section 7.1, by the side whose sending they limit. */
record DeflateParameters(Direction server, Direction client) {
    static final int MAX_WINDOW_BITS = 15;

    private static final String FORGETS = "_no_context_takeover";
    private static final String WINDOW = "_max_window_bits";

    record Direction(boolean forgets, boolean namesWindow, int windowBits) {
        static final Direction UNLIMITED = new Direction(false, false, MAX_WINDOW_BITS);

        Direction forgettingIf(boolean condition) {
            return new Direction(forgets || condition, namesWindow, windowBits);
        }

        Direction within(Direction other) {
            return new Direction(forgets || other.forgets, namesWindow, Math.min(windowBits, other.windowBits));
        }
    }

    static DeflateParameters parseOffer(List<ExtensionParameter> parameters) throws ProtocolViolation {
        return parse(parameters, true);
    }

    static DeflateParameters parseAnswer(List<ExtensionParameter> parameters) throws ProtocolViolation {
        return parse(parameters, false);
    }

    List<ExtensionParameter> toList() {
        List<ExtensionParameter> parameters = new ArrayList<>();
        add("server", server, parameters);
        add("client", client, parameters);
        return parameters;
    }

    private static void add(String side, Direction direction, List<ExtensionParameter> parameters) {
        if (direction.forgets()) {
            parameters.add(new ExtensionParameter(side + FORGETS, null));
        }
        if (direction.namesWindow()) {
            parameters.add(new ExtensionParameter(side + WINDOW, String.valueOf(direction.windowBits())));
        }
    }

    private static DeflateParameters parse(List<ExtensionParameter> parameters, boolean isOffer)
            throws ProtocolViolation {
        Map<String, String> values = new HashMap<>();
        for (ExtensionParameter each : parameters) {
            String value = each.value();
            if (values.put(each.name().toLowerCase(Locale.ROOT), value == null ? "" : value) != null) {
                throw invalid(each.name() + " appears twice");
            }
        }
        DeflateParameters parsed =
                new DeflateParameters(take("server", values, false), take("client", values, isOffer));
        if (!values.isEmpty()) {
            throw invalid(values.keySet().iterator().next() + " is unknown");
        }
        return parsed;
    }

    private static Direction take(String side, Map<String, String> values, boolean windowMayBeBare)
            throws ProtocolViolation {
        String forgets = values.remove(side + FORGETS);
        String window = values.remove(side + WINDOW);
        if (forgets != null && !forgets.isEmpty()) {
            throw invalid(side + FORGETS + " takes no value");
        }
        if (window == null || (window.isEmpty() && windowMayBeBare)) {
            return new Direction(forgets != null, window != null, MAX_WINDOW_BITS);
        }
        if (!window.matches("[89]|1[0-5]")) {
            throw invalid(side + WINDOW + " must be from 8 to 15");
        }
        return new Direction(forgets != null, true, Integer.parseInt(window));
    }

    private static ProtocolViolation invalid(String problem) {
        return ProtocolViolation.malformed("the " + PerMessageDeflate.NAME + " parameter " + problem);
    }
}
