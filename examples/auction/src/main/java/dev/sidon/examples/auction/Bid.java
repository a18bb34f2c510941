package dev.sidon.examples.auction;

import jakarta.websocket.DecodeException;
import jakarta.websocket.Decoder;
import jakarta.websocket.Encoder;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** On the wire: the amount, a blank, and the bidder. */
public record Bid(long amount, String bidder) {
    public static class Reading implements Decoder.Text<Bid> {
        private static final Pattern FORM = Pattern.compile("(\\d{1,9}) (\\S.{0,39})");

        @Override
        public boolean willDecode(String text) {
            return true;
        }

        @Override
        public Bid decode(String text) throws DecodeException {
            Matcher parts = FORM.matcher(text);
            if (!parts.matches()) {
                throw new DecodeException(text, "A bid is a whole number and a name");
            }
            return new Bid(Long.parseLong(parts.group(1)), parts.group(2));
        }
    }

    public static class Writing implements Encoder.Text<Bid> {
        @Override
        public String encode(Bid bid) {
            return bid.amount() + " " + bid.bidder();
        }
    }
}
