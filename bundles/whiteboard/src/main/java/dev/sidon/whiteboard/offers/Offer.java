package dev.sidon.whiteboard.offers;

import dev.sidon.whiteboard.runtime.FailureReason;
import java.util.Comparator;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Filter;

/**
 * An endpoint that asks for a path.
 *
 * @param target picks its servers; null for all
 */
public record Offer(Recipe recipe, int ranking, @Nullable Filter target) {
    /** The highest ranking, then the oldest service, then the oldest bundle. */
    public static final Comparator<Offer> BEST_FIRST = Comparator.comparingInt(Offer::ranking)
            .reversed()
            .thenComparing(offer -> offer.origin().serviceId(), Long::compareUnsigned) // no service sorts last
            .thenComparingLong(offer -> offer.origin().bundleId())
            .thenComparing(Offer::className);

    Origin origin() {
        return recipe.origin();
    }

    private String className() {
        return recipe.endpointClass().getName();
    }

    public boolean targets(Map<String, ?> server) {
        return target == null || target.matches(server);
    }

    public Failure failure(FailureReason reason, String message) {
        return Failure.of(origin(), reason, className(), message);
    }
}
