package okhttp3.logging;

/** Debian lacks this part of OkHttp, which the client uses only when asked to debug. */
public class HttpLoggingInterceptor implements okhttp3.Interceptor {
    public enum Level { BODY }

    public void setLevel(Level level) {}

    public okhttp3.Response intercept(Chain chain) throws java.io.IOException {
        return chain.proceed(chain.request());
    }
}
