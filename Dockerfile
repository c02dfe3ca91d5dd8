FROM python:3.13-slim AS build
RUN python -m venv /opt/robot
WORKDIR /source
COPY pyproject.toml requirements.txt README.md LICENSE ./
COPY contests contests
COPY examples examples
COPY locale locale
COPY robot robot
COPY scoring scoring
COPY static static
COPY templates templates
# As constraints, the pins leave out the embedded servers, which containers do not need.
RUN /opt/robot/bin/pip install --no-cache-dir --constraint requirements.txt .

FROM python:3.13-slim
RUN useradd --uid 10001 --home-dir /data --no-create-home robot && install -d -o robot -g robot -m 700 /data
COPY --from=build /opt/robot /opt/robot
ENV PATH=/opt/robot/bin:$PATH DATA_DIR=/data NUMBA_CACHE_DIR=/data/kernels PYTHONUNBUFFERED=1
USER robot
WORKDIR /opt/robot
VOLUME /data
EXPOSE 8000
CMD ["gunicorn", "--config", "python:robot.gunicorn", "--bind", "0.0.0.0:8000"]
