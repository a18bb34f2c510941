package dev.sidon.itests.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.remote.RemoteWebDriver;

/** A headless Chromium with an empty profile. It is slow to start, so share one among the tests of a class. */
public final class Chromium implements AutoCloseable {
    private final ChromeDriverService service;
    private final RemoteWebDriver driver;

    private Chromium(ChromeDriverService service, RemoteWebDriver driver) {
        this.service = service;
        this.driver = driver;
    }

    /** Starts the browser with any further flags, or skips the calling test if it or its driver is missing. */
    public static Chromium start(String... flags) throws IOException {
        ChromeOptions options = options(Programs.require("chromium", "chromium-browser", "google-chrome"));
        options.addArguments(flags);
        ChromeDriverService service = new ChromeDriverService.Builder()
                .usingDriverExecutable(Programs.require("chromedriver").toFile())
                .usingAnyFreePort()
                .build();
        service.start();
        try {
            return new Chromium(service, new RemoteWebDriver(service.getUrl(), options, false));
        } catch (RuntimeException e) {
            service.stop();
            throw e;
        }
    }

    private static ChromeOptions options(Path browser) {
        ChromeOptions options = new ChromeOptions().setBinary(browser.toFile());
        options.setScriptTimeout(Duration.ofSeconds(30));
        options.addArguments(
                "--headless",
                "--window-size=1280,900",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1");
        if ("root".equals(System.getProperty("user.name"))) {
            options.addArguments("--no-sandbox"); // Chromium refuses to start as root without it
        }
        return options;
    }

    /** Loads a page and waits for its load event. */
    public void open(URI page) {
        driver.get(page.toString());
    }

    /** Loads an empty page from loopback, since Chromium lets only such pages open sockets to loopback unasked. */
    public void openEmptyPage() throws IOException {
        byte[] page = "<!doctype html><title>Empty</title>".getBytes(UTF_8);
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            try (exchange) {
                exchange.getResponseHeaders().set("Content-Type", "text/html; charset=utf-8");
                exchange.sendResponseHeaders(200, page.length);
                exchange.getResponseBody().write(page);
            }
        });
        server.start();
        try {
            open(URI.create("http://localhost:" + server.getAddress().getPort() + "/"));
        } finally {
            server.stop(0);
        }
    }

    /**
     * Runs the body of an async function in the page and waits for its result; what it throws fails the test.
     *
     * @param arguments strings, numbers, booleans or lists; the script finds them in {@code args}
     * @return a String, Long, Double, Boolean, List, Map or null
     */
    public @Nullable Object run(String body, Object... arguments) {
        return driver.executeScript("return (async (...args) => {\n" + body + "\n})(...arguments);", arguments);
    }

    /** Saves what the window shows as a PNG. */
    public void screenshot(Path file) throws IOException {
        Files.createDirectories(file.toAbsolutePath().getParent());
        Files.write(file, driver.getScreenshotAs(OutputType.BYTES));
    }

    /** For finding elements, typing, clicking and opening more tabs. */
    public WebDriver driver() {
        return driver;
    }

    @Override
    public void close() {
        try {
            driver.quit();
        } finally {
            service.stop();
        }
    }
}
